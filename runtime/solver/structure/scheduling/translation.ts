/** Between schedules and the problem's decisions. */

import { type Node, Op, type Value } from "../../../model/index.ts";
import { type Assignment, isCollectionDecision } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import { type Choice, NOTHING, type Option } from "./choices.ts";
import type { MachineList } from "./machine-lists.ts";
import type { Reader } from "./reader.ts";
import type { Schedule } from "./scheduling.ts";
import type { Pair } from "./separations.ts";

export interface Layout {
  readonly tasks: readonly Activity[];
  /** They are the first machines. */
  readonly machineLists: readonly MachineList[];
  readonly machineCount: number;
  readonly orderedPairs: readonly Pair[];
  /** By task: where it stands while it is left out. */
  readonly idleStarts: readonly number[];
}

export class Translation {
  readonly otherDecisions: Node[];
  /** Some list is no machine, but is filled in the order of the starts. */
  readonly fixesOrder: boolean;
  private readonly places: Map<Node, number>;
  private readonly presentModes: ActivityMode[][];
  private readonly itemsOfTasks: Map<number | undefined, number>[];
  /** The collections that are no machines, but hold items of tasks. */
  private readonly holders = new Set<Node>();

  constructor(
    private readonly reader: Reader,
    private readonly layout: Layout,
  ) {
    const { graph, problem } = reader;
    const { tasks, machineLists, orderedPairs } = layout;
    this.places = new Map(problem.decisions.map((decision, place) => [decision, place]));
    this.presentModes = tasks.map((task) => task.presentModes);
    this.itemsOfTasks = machineLists.map(
      ({ items }) => new Map(items.map((each, item) => [each?.task, item])),
    );
    const settled = new Set(machineLists.map(({ list }) => list));
    const orderings = orderedPairs.flatMap(({ ordering }) => ordering?.activity ?? []);
    for (const { starts, choices } of [...tasks, ...orderings]) {
      for (const start of starts) settled.add(start).add(reader.activities.lengths.get(start) ?? start);
      for (const { decision } of choices.flatMap(({ options }) => options)) {
        if (decision === NONE || settled.has(decision)) continue;
        (isCollectionDecision(graph, decision) ? this.holders : settled).add(decision);
      }
    }
    for (const holder of this.holders) {
      const items = Array.from({ length: graph.domainSizeOf(holder) }, (_, item) => item);
      if (items.every((item) => this.taskOf(holder, item) !== NONE)) settled.add(holder);
    }
    this.otherDecisions = problem.decisions.filter((decision) => !settled.has(decision));
    this.fixesOrder = [...this.holders].some((holder) => graph.op(holder) === Op.ListDecision);
  }

  assignmentOf({ modes: chosenModes, starts, sequences }: Schedule, base: Assignment): Assignment {
    const { graph } = this.reader;
    const { tasks, machineLists, orderedPairs, idleStarts } = this.layout;
    const values = base.slice();
    const held = new Map<Node, number[]>();
    for (const holder of this.holders) {
      const items = base[this.placeOf(holder)] as number[];
      held.set(
        holder,
        items.filter((item) => this.taskOf(holder, item) === NONE),
      );
    }
    const choose = ({ activity, options }: ActivityMode): void => {
      activity.choices.forEach((choice, k) => {
        for (const { decision } of choice.options)
          if (decision !== NONE && !isCollectionDecision(graph, decision)) values[this.placeOf(decision)] = 0;
        const { decision, value } = options[k];
        if (decision === NONE) return;
        if (isCollectionDecision(graph, decision)) held.get(decision)?.push(value);
        else values[this.placeOf(decision)] = value;
      });
    };
    const modes = tasks.map(
      (activity, task) =>
        this.presentModes[task][chosenModes[task]] ?? activity.modes.find(({ isAbsent }) => isAbsent),
    );
    const startOf = (task: number): number => (chosenModes[task] === NONE ? idleStarts[task] : starts[task]);
    modes.forEach((mode, task) => {
      choose(mode);
      if (mode.known.size > 0)
        for (const [node, value] of mode.known)
          if (graph.isDecision(node)) values[this.placeOf(node)] = value;
      for (const start of mode.activity.starts) {
        const { lower, upper } = this.reader.problem.bounds;
        values[this.placeOf(start)] = Math.max(lower[start], Math.min(upper[start], startOf(task)));
      }
    });
    for (const { first, second, ordering } of orderedPairs) {
      if (!ordering) continue;
      const [one, other = one] = ordering.activity.modes;
      const asked = ordering.rule([modes[first.task], modes[second.task], one]);
      const gap = startOf(second.task) - startOf(first.task);
      choose(asked && (gap >= asked.forward || -gap >= asked.backward) ? one : other);
    }
    machineLists.forEach(({ list }, machine) => {
      const itemOf = this.itemsOfTasks[machine];
      values[this.placeOf(list)] = Array.from(sequences[machine], (task) => itemOf.get(task) as number);
    });
    for (const [holder, items] of held) {
      const isList = graph.op(holder) === Op.ListDecision;
      const keyOf = (item: number): number => (isList ? (starts[this.taskOf(holder, item)] ?? 0) : item);
      values[this.placeOf(holder)] = items.sort((a, b) => keyOf(a) - keyOf(b));
    }
    return values;
  }

  scheduleOf(assignment: Assignment): Schedule {
    const { tasks, machineLists, machineCount } = this.layout;
    const read = (decision: Node): Value => assignment[this.placeOf(decision)];
    const positions = new Map<Node, Map<number, number>>();
    const positionsIn = (collection: Node): Map<number, number> => {
      if (!positions.has(collection))
        positions.set(collection, new Map(Array.from(read(collection) as number[], (item, k) => [item, k])));
      return positions.get(collection) as Map<number, number>;
    };
    const holds = ({ decision, value }: Option): boolean =>
      decision !== NONE &&
      (typeof read(decision) === "number" ? read(decision) === value : positionsIn(decision).has(value));
    const agrees = ({ start, lower, upper, known }: ActivityMode): boolean =>
      lower <= (read(start) as number) &&
      (read(start) as number) <= upper &&
      [...known].every(([node, value]) => !this.places.has(node) || read(node) === value);
    const chosenModes = new Int32Array(tasks.length);
    const starts = new Float64Array(tasks.length);
    const sequences: number[][] = Array.from({ length: machineCount }, () => []);
    const modes = tasks.map((activity, task) => {
      const chosen = activity.choices.map(({ options }) => options.find(holds) ?? NOTHING);
      const alike = activity.modes.filter(({ options }) =>
        options.every((option, k) => option === chosen[k]),
      );
      const mode =
        alike.find(agrees) ??
        alike[0] ??
        activity.modes.find(({ isAbsent }) => isAbsent) ??
        activity.modes[0];
      chosenModes[task] = this.presentModes[task].indexOf(mode);
      starts[task] = read(mode.start) as number;
      for (const machine of mode.machines) sequences[machine].push(task);
      return mode;
    });
    sequences.forEach((sequence, machine) => {
      const listed = machineLists[machine] && positionsIn(machineLists[machine].list);
      const positionOf = (task: number): number =>
        listed?.get(this.itemsOfTasks[machine].get(task) as number) ?? sequence.length;
      sequence.sort(
        (a, b) =>
          positionOf(a) - positionOf(b) || starts[a] - starts[b] || modes[a].duration - modes[b].duration,
      );
    });
    return { modes: chosenModes, starts, sequences };
  }

  private placeOf(decision: Node): number {
    return this.places.get(decision) as number;
  }

  private taskOf(collection: Node, item: number): number {
    const { activities, choices } = this.reader;
    return activities.byChoice.get(choices.ofItem(collection, item) as Choice)?.task ?? NONE;
  }
}
