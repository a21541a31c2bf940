/** Constraints between two activities, read as how far apart their starts must be. */
import { type Node, Op, operatorOf } from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import { difference, type Weighted } from "../../core/linear-form.ts";
import { leavesUnder, MIXED } from "../expressions/dependencies.ts";
import { compileFormula } from "../expressions/formula.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import { isLevel, isStraight, type Line, type Reader } from "./reader.ts";

/** Holds when the second starts at least `forward` after the first, or the first `backward` after the second. */
export interface Separation {
  readonly forward: number;
  readonly backward: number;
}

/** Takes the modes of the first, of the second, and of the boolean that orders them. */
type Rule<Result> = (modes: readonly ActivityMode[]) => Result | undefined;

export interface Pair {
  readonly constraints: readonly Node[];
  readonly first: Activity;
  readonly second: Activity;
  /** The modes that it restricts. */
  readonly cases: readonly (Separation & { readonly first: ActivityMode; readonly second: ActivityMode })[];
  /** The boolean that orders the two, and what its first mode demands. */
  readonly ordering?: { readonly activity: Activity; readonly rule: Rule<Separation> };
}

/** One of the two conditions that a node joins, which is read in its place. */
interface Half {
  readonly node: Node;
  readonly side: number;
}

const FREE: Separation = { forward: -Infinity, backward: -Infinity };
const NEVER: Separation = { forward: Infinity, backward: Infinity };
const DEEPEST = 6;
const MOST_LEVEL_NODES = 200;
const PAIRS_BETWEEN_CHECKPOINTS = 1 << 10;

function either(a: Separation | undefined, b: Separation | undefined): Separation | undefined {
  if (a === FREE || b === NEVER) return a;
  if (b === FREE || a === NEVER) return b;
  return a && b && { forward: Math.min(a.forward, b.forward), backward: Math.min(a.backward, b.backward) };
}

function both(a: Separation | undefined, b: Separation | undefined): Separation | undefined {
  if (a === NEVER || b === FREE) return a;
  if (b === NEVER || a === FREE) return b;
  if (!a || !b) return undefined;
  const isOneWay = (side: keyof Separation): boolean => a[side] === Infinity && b[side] === Infinity;
  if (!isOneWay("forward") && !isOneWay("backward")) return undefined;
  return { forward: Math.max(a.forward, b.forward), backward: Math.max(a.backward, b.backward) };
}

/** The constraints on exactly two activities, with those that share an ordering boolean taken together. */
export function findPairs(reader: Reader, constraints: readonly Node[]): Pair[] {
  const groups: { parties: Activity[]; constraints: Node[] }[] = [];
  const byOrdering = new Map<Activity, (typeof groups)[number]>();
  for (const constraint of constraints) {
    const parties = partiesOf(reader, constraint);
    if (!parties) continue;
    const known = byOrdering.get(parties[2]);
    if (known && known.parties[0] === parties[0] && known.parties[1] === parties[1]) {
      known.constraints.push(constraint);
    } else if (!known) {
      groups.push({ parties, constraints: [constraint] });
      if (parties[2]) byOrdering.set(parties[2], groups[groups.length - 1]);
    }
  }
  return groups.flatMap((group, index) => {
    if (index % PAIRS_BETWEEN_CHECKPOINTS === 0) checkpoint();
    return (
      readPair(reader, group.parties, group.constraints) ??
      readHalves(reader, group.parties, group.constraints)
    );
  });
}

/** A constraint that limits a difference from both sides, such as an equality, as two pairs. */
function readHalves(reader: Reader, parties: readonly Activity[], constraints: Node[]): Pair[] {
  const { graph } = reader;
  const isTwoSided = (node: Node): boolean =>
    reader.isMixed(node) &&
    reader.activities.startUnder[node] === MIXED &&
    (graph.op(node) === Op.Eq || (graph.op(node) === Op.And && graph.arity(node) === 2));
  const isLeaf = (node: Node): boolean => isTwoSided(node) || !reader.isMixed(node);
  const [node] = leavesUnder(graph, constraints, isLeaf, MOST_LEVEL_NODES)?.filter(isTwoSided) ?? [];
  if (node === undefined || parties.length > 2) return [];
  const halves = [0, 1].map((side) => readPair(reader, parties, constraints, { node, side }));
  return halves.every((half) => half !== undefined) ? halves : [];
}

function partiesOf(reader: Reader, constraint: Node): Activity[] | undefined {
  const { graph } = reader;
  const parties: Activity[] = [];
  const visit = (node: Node, depth: number): boolean => {
    if (reader.isData(node)) return true;
    const owner = reader.ownerOf(node);
    if (owner) return parties.includes(owner) || parties.push(owner) <= 3;
    const op = graph.op(node);
    if (depth > DEEPEST || graph.isDecision(node) || (op !== Op.At && !operatorOf(op).code)) return false;
    return graph.operands(node).every((operand) => visit(operand, depth + 1));
  };
  if (!visit(constraint, 0)) return undefined;
  // Ordering booleans are the last activities.
  parties.sort((a, b) => a.id - b.id);
  return parties[1]?.starts.length > 0 && !parties[2]?.starts.length ? parties : undefined;
}

/** The usual case, of which a shop has many: each side of each comparison is one start and a constant. */
function plainSeparation(
  reader: Reader,
  node: Node,
  first: ActivityMode,
  second: ActivityMode,
): Separation | undefined {
  const { graph } = reader;
  const [left, right] = [graph.operand(node, 0), graph.operand(node, 1)];
  if (graph.op(node) === Op.Or && graph.arity(node) === 2)
    return either(
      plainSeparation(reader, left, first, second),
      plainSeparation(reader, right, first, second),
    );
  if (graph.op(node) !== Op.Leq) return undefined;
  const isForward = reader.ownerOf(left) === first.activity;
  const [before, after] = isForward ? [first, second] : [second, first];
  if (reader.ownerOf(left) !== before.activity || reader.ownerOf(right) !== after.activity) return undefined;
  const [from, to] = [reader.line(left, before), reader.line(right, after)];
  if (!isStraight(from) || !isStraight(to) || from.slope !== 1 || to.slope !== 1) return undefined;
  const gap = from.offset - to.offset;
  if (!Number.isInteger(gap) || gap < 0) return undefined;
  return isForward ? { forward: gap, backward: Infinity } : { forward: Infinity, backward: gap };
}

function readPair(
  reader: Reader,
  parties: readonly Activity[],
  constraints: Node[],
  half?: Half,
): Pair | undefined {
  const [first, second, ordering] = parties;
  if (!ordering && first.modes.length === 1 && second.modes.length === 1) {
    const [[a], [b]] = [first.modes, second.modes];
    const { forward, backward } = plainSeparation(reader, constraints[0], a, b) ?? NEVER;
    if (forward !== Infinity || backward !== Infinity)
      return { constraints, first, second, cases: [{ forward, backward, first: a, second: b }] };
  }
  const rules = constraints.map((constraint) => ruleOf(reader, parties, constraint, half));
  const rule: Rule<Separation> = (modes) =>
    rules.reduce<Separation | undefined>((all, each) => both(all, each(modes)), FREE);
  const cases: Pair["cases"][number][] = [];
  for (const a of first.modes) {
    for (const b of second.modes) {
      const options = ordering ? ordering.modes.map((mode) => rule([a, b, mode])) : [rule([a, b])];
      const separation = options.includes(undefined) ? undefined : options.reduce(either);
      if (!separation || separation === NEVER) return undefined;
      const { forward, backward } = separation;
      if (separation !== FREE) cases.push({ forward, backward, first: a, second: b });
    }
  }
  return { constraints, first, second, cases, ordering: ordering && { activity: ordering, rule } };
}

function byMode<Result>(activity: Activity, compute: (mode: ActivityMode) => Result): Result[] {
  const results: Result[] = [];
  for (const mode of activity.modes) results[mode.index] = compute(mode);
  return results;
}

/** A number that the modes settle, whatever the starts. */
function levelOf(reader: Reader, parties: readonly Activity[], node: Node): Rule<number> {
  const { graph } = reader;
  if (graph.isConstant(node)) return () => graph.payload(node);
  const owner = reader.ownerOf(node);
  if (owner) {
    const party = parties.indexOf(owner);
    const lines = byMode(owner, (mode) => reader.line(node, mode));
    return (modes) => {
      const line = lines[modes[party].index];
      return isLevel(line) ? line.offset : undefined;
    };
  }
  const isOwned = (each: Node): boolean => reader.ownerOf(each) !== undefined;
  const leaves = leavesUnder(graph, [node], isOwned, MOST_LEVEL_NODES);
  const formula = leaves && compileFormula(graph, node, leaves);
  if (!formula) return () => undefined;
  const parts = leaves.map((leaf) => levelOf(reader, parties, leaf));
  return (modes) => {
    const values = parts.map((part) => part(modes));
    return values.every((value) => value !== undefined) ? formula(values) : undefined;
  };
}

function ruleOf(reader: Reader, parties: readonly Activity[], node: Node, half?: Half): Rule<Separation> {
  const { graph } = reader;
  const op = reader.isMixed(node) ? graph.op(node) : undefined;
  if (op === Op.Leq) return inequality(reader, parties, difference(graph, node));
  const inner = (operand: Node): Rule<Separation> => ruleOf(reader, parties, operand, half);
  if (node === half?.node) {
    if (op === Op.And) return inner(graph.operand(node, half.side));
    const signed = difference(graph, node).map(([term, sign]): Weighted => [term, half.side ? -sign : sign]);
    return inequality(reader, parties, signed);
  }
  if (op === Op.Or || op === Op.And) {
    const parts = graph.operands(node).map(inner);
    const combine = op === Op.Or ? either : both;
    return (modes) => parts.map((part) => part(modes)).reduce(combine);
  }
  const level = levelOf(reader, parties, op === Op.If ? graph.operand(node, 0) : node);
  const branches = op === Op.If ? graph.operands(node).slice(1).map(inner) : [() => FREE, () => NEVER];
  return (modes) => {
    const value = level(modes);
    if (value === undefined) return undefined;
    return Number.isNaN(value) ? NEVER : branches[1 - value](modes);
  };
}

function inequality(reader: Reader, parties: readonly Activity[], terms: Weighted[]): Rule<Separation> {
  const { offset, owned, others } = reader.rowOf(terms);
  const sides = parties.map((party) => byMode(party, (mode) => reader.sum(owned.get(party) ?? [], mode)));
  const shared = others.map(([term]) => levelOf(reader, parties, term));
  return (modes) => {
    const lines: (Line | undefined)[] = modes.map((mode, party) => sides[party][mode.index]);
    if (!lines.every(isStraight)) return undefined;
    let excess = lines.reduce((total, line) => total + line.offset, offset);
    for (let k = 0; k < shared.length; k++) {
      const value = shared[k](modes);
      if (value === undefined) return undefined;
      excess += others[k][1] * value;
    }
    if (Number.isNaN(excess)) return NEVER;
    const [{ slope }, { slope: opposite }] = lines;
    if (slope === 0 && opposite === 0) return excess <= 0 ? FREE : NEVER;
    if (slope !== -opposite || !Number.isInteger(slope) || !Number.isInteger(excess)) return undefined;
    const gap = Math.ceil(excess / Math.abs(slope));
    const [before, after] = slope > 0 ? modes : [modes[1], modes[0]];
    // A big M switches a row off through the domains.
    if (gap < 0 && gap <= after.lower - before.upper) return FREE;
    return slope > 0 ? { forward: gap, backward: Infinity } : { forward: Infinity, backward: gap };
  };
}
