/** Candidate tasks: which starts and choices belong together, and which nodes each of them settles. */

import { type Graph, type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { leavesUnder, MIXED, NONE, soleDependencies } from "../expressions/dependencies.ts";
import { atomValue, type Choice, type Choices, MOST_MODES, NOTHING, type Option } from "./choices.ts";
import { findFreeLengths } from "./free-lengths.ts";

const MOST_VISITED_NODES = 60;

/** One option for each choice of an activity. It becomes a `Mode` if the activity becomes a task. */
export class ActivityMode {
  duration = Number.NaN;
  readonly machines: number[] = [];
  readonly demands: { resource: number; amount: number }[] = [];
  readonly costs: number[] = [];
  isAbsent = false;
  /** The values of its free lengths, and of the parts of its length that depend on the start. */
  readonly known = new Map<Node, number>();

  constructor(
    readonly activity: Activity,
    /** Its place among the modes that the activity had at first. */
    public index: number,
    readonly options: readonly Option[],
    readonly start: Node,
    /** The domain of the start, or the part of it that the mode covers. */
    readonly lower: number,
    readonly upper: number,
  ) {}

  get isDeclined(): boolean {
    return this.options.includes(NOTHING);
  }
}

/** Several starts are alternatives. With none, it is a boolean that orders two other activities. */
export class Activity {
  readonly starts: Node[] = [];
  readonly choices: Choice[] = [];
  modes: ActivityMode[] = [];
  /** Its index among the tasks, if it becomes one. */
  task = NONE;
  /** The first sum that the model builds on its start, which is mostly its end. */
  end: Node = NONE;
  isInterval = false;

  constructor(readonly id: number) {}

  get presentModes(): ActivityMode[] {
    return this.modes.filter((mode) => !mode.isAbsent);
  }
}

export class Activities {
  readonly all: Activity[] = [];
  readonly byChoice = new Map<Choice, Activity>();
  /** By node: the one start under it, or `NONE` or `MIXED`. */
  readonly startUnder: Int32Array;
  /** By start: its length, where that is a decision. */
  readonly lengths: Map<Node, Node>;
  private readonly byStart = new Map<Node, Activity>();
  /** Where a start counts under just one option. */
  private readonly guards = new Map<Node, Option>();
  private readonly graph: Graph;

  constructor(
    private readonly problem: Problem,
    private readonly choices: Choices,
  ) {
    const { graph, decisions } = problem;
    this.graph = graph;
    const starts = new Set(
      decisions.filter((node) => graph.op(node) === Op.IntDecision && !choices.of(node)),
    );
    this.lengths = findFreeLengths(graph, (node) => starts.has(node));
    for (const length of this.lengths.values()) starts.delete(length);
    this.startUnder = soleDependencies(graph, (node) => (starts.has(node) ? node : undefined));
    for (let node = 0; node < graph.size; node++)
      if (graph.op(node) === Op.If && graph.op(graph.operand(node, 1)) === Op.Range) this.joinPresence(node);
    for (const start of starts) if (!this.byStart.has(start)) this.addStart(this.create(), start);
  }

  join(start: Node, choice: Choice | undefined): void {
    const activity = this.byStart.get(start);
    if (!activity || !choice || this.byChoice.has(choice)) return;
    const count = activity.choices.reduce((total, { options }) => total * options.length, 1);
    if (count === 1 || count * choice.options.length <= MOST_MODES) this.addChoice(activity, choice);
  }

  /** Joins the remaining choices and lists the modes. Gives, by node, the id of the activity that settles it. */
  settle(): Int32Array {
    const { graph, choices } = this;
    if (this.byChoice.size < choices.all.length) {
      const companions = this.addOrderings();
      const numbers = new Map(choices.all.map((choice, index) => [choice, index]));
      const under = soleDependencies(graph, (node) => numbers.get(choices.of(node) as Choice));
      under.forEach((index, node) => {
        if (index >= 0) this.join(this.startUnder[node], choices.all[index]);
      });
      for (const [choice, starts] of companions) if (starts.length === 1) this.join(starts[0], choice);
    }
    for (const activity of this.all) this.listModes(activity);
    const startOf = new Map([...this.lengths].map(([start, length]) => [length, start]));
    return soleDependencies(graph, (node) => {
      const choice = choices.of(node);
      if (choice) return this.byChoice.get(choice)?.id ?? MIXED;
      if (graph.isDecision(node)) return this.byStart.get(startOf.get(node) ?? node)?.id ?? MIXED;
      return graph.op(node) === Op.External ? MIXED : undefined;
    });
  }

  /** The starts and choices under a small expression. */
  leavesOf(root: Node): { starts: Node[]; choices: Choice[] } | undefined {
    const { graph, choices, byStart } = this;
    const isLeaf = (node: Node): boolean => byStart.has(node) || choices.of(node) !== undefined;
    const leaves = leavesUnder(graph, [root], isLeaf, MOST_VISITED_NODES);
    return (
      leaves && {
        starts: leaves.filter((leaf) => byStart.has(leaf)),
        choices: leaves.flatMap((leaf) => choices.of(leaf) ?? []),
      }
    );
  }

  private create(): Activity {
    const activity = new Activity(this.all.length);
    this.all.push(activity);
    return activity;
  }

  private addStart(activity: Activity, start: Node): void {
    activity.starts.push(start);
    this.byStart.set(start, activity);
  }

  private addChoice(activity: Activity, choice: Choice): void {
    activity.choices.push(choice);
    this.byChoice.set(choice, activity);
  }

  /** Optional intervals whose presences exclude each other are one activity. */
  private joinPresence(interval: Node): void {
    const { graph } = this;
    const presence = graph.operand(interval, 0);
    const start = graph.operand(graph.operand(interval, 1), 0);
    const choice = this.choices.of(presence);
    if (!choice || this.startUnder[start] !== start || this.byStart.has(start)) return;
    const option = choice.options.find((each) => atomValue(graph, presence, each) === 1) as Option;
    const activity = this.byChoice.get(choice) ?? this.create();
    if (activity.starts.some((other) => this.guards.get(other) === option)) return;
    if (activity.choices.length === 0) this.addChoice(activity, choice);
    this.addStart(activity, start);
    this.guards.set(start, option);
  }

  /** Finds the booleans that only ever stand between two starts. Gives the starts that each choice always meets. */
  private addOrderings(): Map<Choice, Node[]> {
    const { graph, problem } = this;
    const companions = new Map<Choice, Node[]>();
    const otherRoots = [...problem.objectives];
    for (const constraint of problem.constraints) {
      const leaves = this.leavesOf(constraint);
      if (leaves && leaves.starts.length > 0) {
        for (const choice of leaves.choices) {
          const known = companions.get(choice) ?? leaves.starts;
          companions.set(
            choice,
            known.filter((start) => leaves.starts.includes(start)),
          );
        }
      } else if (!leaves?.choices[0]?.constraints.includes(constraint)) otherRoots.push(constraint);
    }
    const hasOtherUse = graph.reachableFrom(otherRoots);
    const isPrivate = (option: Option): boolean =>
      option === NOTHING || (graph.op(option.decision) === Op.BoolDecision && !hasOtherUse[option.decision]);
    for (const [choice, starts] of companions) {
      const isOrdering =
        starts.length === 2 && choice.options.length === 2 && choice.options.every(isPrivate);
      if (isOrdering && !this.byChoice.has(choice)) this.addChoice(this.create(), choice);
    }
    return companions;
  }

  private listModes(activity: Activity): void {
    let combinations: Option[][] = [[]];
    for (const { options } of activity.choices)
      combinations = combinations.flatMap((chosen) => options.map((option) => [...chosen, option]));
    const { starts } = activity;
    activity.modes = combinations.map((options, index) => {
      const start = starts.find((each) => this.guards.get(each) === options[0]) ?? starts[0] ?? NONE;
      const [lower, upper] = start === NONE ? [0, 0] : this.graph.boundsOf(start);
      return new ActivityMode(activity, index, options, start, lower, upper);
    });
  }
}
