/** Lists whose neighbours may not overlap: machines whose order is a decision. */
import { type Graph, type Node, Op } from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import type { Weighted } from "../../core/linear-form.ts";
import { compileFormula, compileSum, type Formula } from "../expressions/formula.ts";
import type { Activities, Activity, ActivityMode } from "./activities.ts";
import type { Choices } from "./choices.ts";
import { isStraight, type Reader } from "./reader.ts";
import type { Machine } from "./scheduling.ts";
import { type ListRule, readsUnder, type Step } from "./steps.ts";

/** `start[b] - start[a] >= reach[a] + between(a, b) + lead[b]`; for a first item, `start[b] >= lead[b]`. */
export interface Spacing {
  /** By item: its activity, unless it cannot be in the list. */
  readonly items: readonly (Activity | undefined)[];
  readonly isOpening: boolean;
  /** Empty for the first item. Includes the least of the other two parts. */
  readonly reaches: ReadonlyMap<ActivityMode, number>;
  readonly leads: readonly number[];
  readonly between: Formula | undefined;
  /** What `reaches` includes of the other two parts. */
  readonly least: number;
  /** By item: the activity whose start frees the machine of it, where that is not its own. */
  readonly relievers: readonly (Activity | undefined)[];
}

/** The least time from the start of a mode to that of another activity, if the one must precede the other. */
export type LeastGap = (mode: ActivityMode, next: Activity) => number | undefined;

/** The expression that a term such as `ends[subset[item]]` selects for each item. */
export function selectorOf(
  graph: Graph,
  term: Node,
  read: Node,
): ((item: number) => Node | undefined) | undefined {
  if (graph.op(term) !== Op.At || graph.op(graph.operand(term, 0)) !== Op.Array) return undefined;
  const [array, ...indices] = graph.operands(term);
  const formulas = indices.map((index) => compileFormula(graph, index, [read]));
  if (!formulas.every((formula) => formula !== undefined)) return undefined;
  return (item) => {
    let node = array;
    for (const formula of formulas) {
      const index = formula([item]);
      if (graph.op(node) !== Op.Array || !(index >= 0 && index < graph.arity(node))) return undefined;
      node = graph.operand(node, index);
    }
    return node;
  };
}

/** Tells the activities whose place in a list is whose choice. */
export function joinItems(graph: Graph, step: Step, choices: Choices, activities: Activities): void {
  for (const [term] of step.terms) {
    const select = selectorOf(graph, term, step.reads[step.reads.length - 1]);
    for (let item = 0; select && item < graph.domainSizeOf(step.list); item++) {
      const node = select(item);
      if (node !== undefined) activities.join(activities.startUnder[node], choices.ofItem(step.list, item));
    }
  }
}

/** What a step's terms on one read add up to, beyond `slope × start`, for each mode that puts an item in the list. */
function sideOf(
  reader: Reader,
  step: Step,
  read: Node,
  slope: number,
  items?: Spacing["items"],
): Map<ActivityMode, number>[] | undefined {
  const { graph } = reader;
  const { list } = step;
  const own = step.terms.filter(([term]) => readsUnder(graph, [term]).join() === `${read}`);
  const selectors = own.map(([term]) => selectorOf(graph, term, read));
  const data = compileSum(
    graph,
    own.filter((_, k) => !selectors[k]),
    [read],
  );
  if (!data) return undefined;
  const sides: Map<ActivityMode, number>[] = [];
  for (let item = 0; item < graph.domainSizeOf(list); item++) {
    const terms: Weighted[] = [];
    for (const [k, select] of selectors.entries()) {
      const node = select?.(item);
      if (node !== undefined) terms.push([node, own[k][1]]);
      else if (select) return undefined;
    }
    const activity = terms.map(([node]) => reader.ownerOf(node)).find((owner) => owner);
    if (!activity || terms.some(([node]) => !graph.isConstant(node) && reader.ownerOf(node) !== activity))
      return undefined;
    const isOthers = items?.[item] !== undefined && items[item] !== activity;
    const choice = isOthers ? undefined : reader.choices.ofItem(list, item);
    const place = choice ? activity.choices.indexOf(choice) : 0;
    if (place < 0) return undefined;
    const side = new Map<ActivityMode, number>();
    for (const mode of activity.modes) {
      if (choice && (mode.options[place].decision !== list || mode.options[place].value !== item)) continue;
      const line = reader.sum(terms, mode);
      const offset = isStraight(line) && line.slope === slope ? line.offset + data([item]) : Number.NaN;
      if (!Number.isInteger(offset)) return undefined;
      side.set(mode, offset);
    }
    sides.push(side);
  }
  return sides;
}

function spacingOf(reader: Reader, step: Step, leastGap: LeastGap): Spacing | undefined {
  const { graph } = reader;
  const { reads, offset } = step;
  const later = sideOf(reader, step, reads[reads.length - 1], -1);
  if (!later || !Number.isInteger(offset) || later.some((side) => new Set(side.values()).size > 1))
    return undefined;
  const items = later.map((side) => [...side.keys()][0]?.activity);
  const possible = [...items.keys()].filter((item) => items[item]);
  if (new Set(possible.map((item) => items[item])).size < possible.length) return undefined;
  const leads = later.map((side) => offset + ([...side.values()][0] ?? 0));
  const shared = step.terms.filter(([term]) => readsUnder(graph, [term]).length !== 1);
  const reaches = new Map<ActivityMode, number>();
  const relievers: (Activity | undefined)[] = [];
  if (reads.length === 1)
    return shared.length === 0
      ? { items, isOpening: true, reaches, leads, between: undefined, least: 0, relievers }
      : undefined;

  const earlier = sideOf(reader, step, reads[0], 1, items);
  const between = shared.length > 0 ? compileSum(graph, shared, reads) : undefined;
  if (!earlier || (shared.length > 0 && !between)) return undefined;
  let least = possible.reduce((lowest, item) => Math.min(lowest, leads[item]), Infinity);
  if (between && possible.length > 1) least += leastBetween(between, possible);
  for (const [item, side] of earlier.entries()) {
    const [[other, offset] = []] = side;
    if (other && other.activity !== items[item]) {
      if (!items[item]) continue;
      if (offset !== 0 || new Set(side.values()).size > 1) return undefined;
      relievers[item] = other.activity;
      const gaps = [...later[item].keys()].map((mode) => [mode, leastGap(mode, other.activity)] as const);
      side.clear();
      for (const [mode, gap] of gaps) side.set(mode, gap ?? Number.NaN);
    }
    for (const [mode, reach] of side) {
      if (mode.activity !== items[item] || !(reach + least >= 0)) return undefined;
      reaches.set(mode, reach + least);
    }
  }
  return { items, isOpening: false, reaches, leads, between, least, relievers };
}

/** NaN unless every pair has a whole value. */
function leastBetween(between: Formula, items: readonly number[]): number {
  const pair = [0, 0];
  let least = Infinity;
  for (pair[0] of items) {
    checkpoint();
    for (pair[1] of items) {
      if (pair[0] === pair[1]) continue;
      const value = between(pair);
      if (!Number.isInteger(value)) return Number.NaN;
      least = Math.min(least, value);
    }
  }
  return least;
}

export class MachineList {
  readonly constraints: Node[] = [];
  readonly spacings: Spacing[] = [];
  private readonly openings: Spacing[] = [];

  constructor(
    readonly list: Node,
    readonly items: Spacing["items"],
  ) {}

  get modes(): ActivityMode[] {
    return [...this.spacings[0].reaches.keys()];
  }

  add(constraints: readonly Node[], spacings: readonly Spacing[]): void {
    if (spacings.some(({ items }) => items.some((activity, item) => activity !== this.items[item]))) return;
    for (const constraint of constraints) this.constraints.push(constraint);
    for (const spacing of spacings) (spacing.isOpening ? this.openings : this.spacings).push(spacing);
  }

  /** By task: the one that relieves it. Needs the task numbers. */
  blockings(): [number, number][] {
    return this.spacings.flatMap(({ relievers }) =>
      relievers.flatMap((reliever, item): [number, number][] =>
        reliever ? [[(this.items[item] as Activity).task, reliever.task]] : [],
      ),
    );
  }

  /** Needs the durations and the task numbers. It is inexact when set-up times depend on modes. */
  machine(): { machine: Machine; isExact: boolean } {
    const { items, openings } = this;
    const itemOf = new Map(items.map((activity, item) => [activity?.task, item]));
    let isExact = true;
    const setups = this.spacings.flatMap(({ reaches, leads, between, least, relievers }) => {
      const tails = items.map(() => Infinity);
      for (const [mode, reach] of reaches) {
        const item = itemOf.get(mode.activity.task) as number;
        const tail = relievers[item] ? 0 : reach - mode.duration - least;
        isExact &&= tails[item] === Infinity || tails[item] === tail;
        tails[item] = Math.min(tails[item], tail);
      }
      const isZero = (_: unknown, item: number): boolean =>
        !items[item] || (tails[item] === -least && leads[item] === least);
      if (!between && items.every(isZero)) return [];
      return (pair: number[]) => tails[pair[0]] + (between ? between(pair) : 0) + leads[pair[1]];
    });
    const pair = [0, 0];
    const setup = (before: number, after: number): number => {
      pair[0] = itemOf.get(before) as number;
      pair[1] = itemOf.get(after) as number;
      let longest = 0;
      for (const each of setups) longest = Math.max(longest, each(pair));
      return longest;
    };
    const firsts = items.map((_, item) => Math.max(...openings.map(({ leads }) => leads[item])));
    const firstSetup = (task: number): number => firsts[itemOf.get(task) as number];
    return {
      machine: {
        setup: setups.length > 0 ? setup : undefined,
        firstSetup: openings.length > 0 ? firstSetup : undefined,
      },
      isExact,
    };
  }
}

/** `fits` says whether a mode can keep to a gap between its start and the next. */
export function findMachineLists(
  reader: Reader,
  listRules: readonly ListRule[],
  fits: (mode: ActivityMode, gap: number) => boolean,
  leastGap: LeastGap,
): MachineList[] {
  const machineLists = new Map<Node, MachineList>();
  for (const { constraints, steps } of listRules) {
    checkpoint();
    const spacings = steps.map((step) => spacingOf(reader, step, leastGap));
    if (!spacings.every((spacing) => spacing !== undefined)) continue;
    if (!spacings.every(({ reaches }) => [...reaches].every(([mode, gap]) => fits(mode, gap)))) continue;
    const [{ list }] = steps;
    if (!machineLists.has(list)) machineLists.set(list, new MachineList(list, spacings[0].items));
    machineLists.get(list)?.add(constraints, spacings);
  }
  return [...machineLists.values()].filter(({ spacings }) => spacings.length > 0);
}
