/** Reads "what runs at this instant fits": for every instant of a range, at a fixed one, or at a task's start. */

import { type Node, Op } from "../../../model/index.ts";
import { difference, linearForm, type Weighted } from "../../core/linear-form.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import { isLevel, isStraight, type Reader } from "./reader.ts";

/** `amount` while `from <= instant - start < to`. Presolve drops a side that the domains settle. */
interface Pulse {
  readonly amount: number;
  readonly from: number;
  readonly to: number;
}

export interface CapacityCheck {
  readonly constraint: Node;
  /** The instant is this activity's start, if there is one. */
  readonly anchor: Activity | undefined;
  readonly earliest: number;
  readonly latest: number;
  readonly uses: ReadonlyMap<ActivityMode, Pulse>;
  readonly limit: number;
  /** What the anchor itself is said to add. */
  readonly own: readonly Weighted[];
  /** For a range: its node, the lambda's parameter, and the load that depends on that alone. */
  readonly sweep?: { readonly range: Node; readonly instant: Node; readonly load: readonly Weighted[] };
}

const DEEPEST = 6;
const steady = (amount: number): Pulse => ({ amount, from: -Infinity, to: Infinity });

/** Presolve keeps `contains` on an optional interval inside a lambda. */
function spanOf(reader: Reader, interval: Node, mode: ActivityMode): Pulse | undefined {
  const { graph } = reader;
  if (reader.ownerOf(interval) !== mode.activity || graph.op(interval) !== Op.If) return undefined;
  const presence = reader.line(graph.operand(interval, 0), mode);
  if (!isLevel(presence) || Number.isNaN(presence.offset)) return undefined;
  const range = graph.operand(interval, 2 - presence.offset);
  if (graph.op(range) !== Op.Range) return undefined;
  const [start, end] = graph.operands(range).map((bound) => reader.line(bound, mode));
  if (!isStraight(start) || !isStraight(end) || start.slope !== end.slope) return undefined;
  if (end.offset <= start.offset) return steady(0);
  return start.slope === 1 ? { amount: 1, from: start.offset, to: end.offset } : undefined;
}

function pulseOf(
  reader: Reader,
  node: Node,
  mode: ActivityMode,
  instant: Node,
  depth = 0,
): Pulse | undefined {
  const { graph } = reader;
  const { activity } = mode;
  const op = graph.op(node);
  const isOwn = graph.isConstant(node) || reader.ownerOf(node) === activity;
  if (isOwn && (op !== Op.Leq || reader.activities.startUnder[node] === NONE)) {
    const line = reader.activities.startUnder[node] === NONE ? reader.line(node, mode) : undefined;
    if (isLevel(line)) return steady(line.offset);
  }
  if (depth > DEEPEST) return undefined;
  const operands = graph.operands(node);
  const inner = (operand: Node): Pulse | undefined => pulseOf(reader, operand, mode, instant, depth + 1);
  if (op === Op.And || op === Op.Prod) {
    const parts = operands.map(inner);
    if (op === Op.And && parts.some((part) => part?.amount === 0)) return steady(0);
    if (!parts.every((part) => part !== undefined)) return undefined;
    return parts.reduce((a, b) => ({
      amount: a.amount * b.amount,
      from: Math.max(a.from, b.from),
      to: Math.min(a.to, b.to),
    }));
  }
  if (op === Op.Contains && operands[1] === instant) return spanOf(reader, operands[0], mode);
  if (op !== Op.Leq) return undefined;
  const { offset, terms } = linearForm(graph, difference(graph, node));
  const weight = terms.get(instant);
  terms.delete(instant);
  if (![...terms.keys()].every((term) => reader.ownerOf(term) === activity)) return undefined;
  const line = reader.sum([...terms], mode);
  if (!isStraight(line) || Math.abs(line.slope) !== 1 || (instant !== NONE && weight !== -line.slope))
    return undefined;
  const excess = offset + line.offset;
  if (!Number.isInteger(excess)) return undefined;
  return line.slope > 0
    ? { amount: 1, from: excess, to: Infinity }
    : { amount: 1, from: -Infinity, to: 1 - excess };
}

/** Adds each mode's pulse of a term. False if it is not one. */
function addUse(
  reader: Reader,
  uses: Map<ActivityMode, Pulse>,
  user: Activity,
  term: Weighted,
  instant: Node,
): boolean {
  for (const mode of user.modes) {
    const pulse = pulseOf(reader, term[0], mode, instant);
    const amount = pulse ? pulse.amount * term[1] : Number.NaN;
    if (!pulse || !(amount >= 0)) return false;
    if (amount === 0 || pulse.from >= pulse.to) continue;
    const known = uses.get(mode) ?? { ...pulse, amount: 0 };
    if (known.from !== pulse.from || known.to !== pulse.to) return false;
    uses.set(mode, { ...pulse, amount: known.amount + amount });
  }
  return true;
}

function overRange(reader: Reader, constraint: Node, body: Node): CapacityCheck | undefined {
  const { graph, problem } = reader;
  if (graph.op(body) !== Op.Leq) return undefined;
  const [range, lambda] = graph.operands(constraint);
  const instant = graph.operand(lambda, 1);
  const { offset, terms } = linearForm(graph, difference(graph, body));
  const uses = new Map<ActivityMode, Pulse>();
  const load: Weighted[] = [];
  for (const term of terms) {
    const user = reader.activityUnder(term[0]);
    if (reader.isData(term[0])) load.push(term);
    else if (!user || !addUse(reader, uses, user, term, instant)) return undefined;
  }
  const earliest = problem.bounds.lower[graph.operand(range, 0)];
  const latest = problem.bounds.upper[graph.operand(range, 1)] - 1;
  const sweep = { range, instant, load };
  return { constraint, anchor: undefined, earliest, latest, uses, limit: -offset, own: [], sweep };
}

function atFixedInstant(
  reader: Reader,
  constraint: Node,
  terms: Weighted[],
  limit: number,
): CapacityCheck | undefined {
  const pulses = new Map<ActivityMode, Pulse>();
  for (const term of terms)
    if (!addUse(reader, pulses, reader.ownerOf(term[0]) as Activity, term, NONE)) return undefined;
  const entries = [...pulses];
  const opening = entries.find(([, { from }]) => from > -Infinity);
  const [mode, pulse] = opening ?? entries[0] ?? [];
  if (!mode || !pulse) return undefined;
  const duration = Number.isNaN(mode.duration) ? reader.statedDuration(mode) : mode.duration;
  const time = opening ? 0 - pulse.from : (duration ?? Number.NaN) - pulse.to;
  if (!Number.isFinite(time)) return undefined;
  const uses = new Map(
    entries.map(([user, { amount, from, to }]) => [user, { amount, from: from + time, to: to + time }]),
  );
  return { constraint, anchor: undefined, earliest: time, latest: time, uses, limit, own: [] };
}

function atStart(
  reader: Reader,
  constraint: Node,
  terms: Weighted[],
  limit: number,
  instant: Node,
): CapacityCheck | undefined {
  const anchor = reader.ownerOf(instant) as Activity;
  if (anchor.starts.length > 1) return undefined;
  const uses = new Map<ActivityMode, Pulse>();
  const own: Weighted[] = [];
  for (const term of terms) {
    if (reader.ownerOf(term[0]) === anchor) {
      own.push(term);
      continue;
    }
    const start = reader.activities.leavesOf(term[0])?.starts.find((each) => each !== instant);
    const user = start === undefined ? undefined : reader.ownerOf(start);
    if (!user || !addUse(reader, uses, user, term, instant)) return undefined;
  }
  const [earliest, latest] = reader.graph.boundsOf(instant);
  return { constraint, anchor, earliest, latest, uses, limit, own };
}

/** Whether each pulse begins with its task, and agrees with the durations so far, which it then adds to. */
function pinsDurations(check: CapacityCheck | undefined): check is CapacityCheck {
  if (!check || check.uses.size === 0) return false;
  for (const [mode, { from, to }] of check.uses) {
    if (from !== 0 && !(from === -Infinity && mode.upper <= check.earliest)) return false;
    if (to <= 0 || (to < Infinity && !Number.isNaN(mode.duration) && mode.duration !== to)) return false;
  }
  for (const [mode, { to }] of check.uses) if (to < Infinity) mode.duration = to;
  return true;
}

/** The checks that a constraint consists of; none if it is anything else. */
export function readChecks(reader: Reader, constraint: Node): CapacityCheck[] {
  const { graph } = reader;
  if (graph.op(constraint) === Op.Fold) {
    const [range, lambda] = graph.operands(constraint);
    if (graph.payload(constraint) !== Op.And || graph.op(range) !== Op.Range) return [];
    if (!graph.isConstant(graph.operand(range, 0))) return [];
    const body = graph.operand(lambda, 0);
    const parts = graph.op(body) === Op.And ? graph.operands(body) : [body];
    const checks = parts.map((part) => overRange(reader, constraint, part));
    return checks.every(pinsDurations) ? checks : [];
  }
  if (graph.op(constraint) !== Op.Leq) return [];
  const form = linearForm(graph, difference(graph, constraint));
  const terms = [...form.terms].filter(
    ([term, weight]) => weight !== 0 || reader.problem.bounds.partial[term],
  );
  if (terms.some(([term]) => graph.op(term) === Op.IntDecision || reader.isData(term))) return [];
  const mixed = terms.find(([term]) => reader.isMixed(term));
  if (!mixed) return [atFixedInstant(reader, constraint, terms, -form.offset)].filter(pinsDurations);
  for (const instant of reader.activities.leavesOf(mixed[0])?.starts ?? []) {
    const check = atStart(reader, constraint, terms, -form.offset, instant);
    if (pinsDurations(check)) return [check];
  }
  return [];
}
