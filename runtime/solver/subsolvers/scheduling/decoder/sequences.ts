import { type Node, Op } from "../../../../model/index.ts";
import { type Collection, NONE } from "../../../evaluation/index.ts";
import { itemReadsOf } from "../../../structure/tasks/clauses.ts";
import type { TimedModel } from "./rules/timed-model.ts";

/** An event's place in a list or set. */
export interface Seat {
  readonly decision: Node;
  readonly collection: Collection;
  readonly item: number;
  /** By item: its event. A list that several scenarios share has a column for each. */
  readonly column: Int32Array;
}

/** Knows which events the items of collections stand for, and keeps lists in the order of those events. */
export class Sequences {
  /** By event. */
  readonly seats: Seat[][];
  private readonly columns = new Map<Node, Int32Array[]>();

  constructor(private readonly model: TimedModel) {
    this.seats = Array.from({ length: model.events.count }, () => []);
    this.findColumns();
    for (const [decision, columns] of this.columns) {
      const collection = model.network.collectionOf(decision);
      for (const column of columns) {
        column.forEach((event, item) => {
          if (event !== NONE) this.seats[event].push({ decision, collection, item, column });
        });
      }
    }
  }

  columnOf(decision: Node): Int32Array | undefined {
    return this.columns.get(decision)?.[0];
  }

  /** Moves an event's items to where its rank puts them. */
  follow(event: number, ranks: Int32Array): void {
    for (const { collection, item, column } of this.seats[event]) {
      if (collection.isSet || !collection.has(item)) continue;
      const { items, count } = collection;
      const old = collection.positions[item];
      let position = old;
      while (position > 0 && ranks[column[items[position - 1]]] > ranks[event]) position--;
      if (position === old)
        while (position + 1 < count && ranks[column[items[position + 1]]] < ranks[event]) position++;
      for (let from = old, step = Math.sign(position - old); from !== position; from += step)
        collection.swap(from, from + step);
    }
  }

  /** Sorts the lists that hold some events, or all lists. */
  sort(ranks: Int32Array, events?: readonly number[]): void {
    const lists = new Map<Collection, Int32Array>();
    if (!events)
      for (const [decision, [column]] of this.columns)
        lists.set(this.model.network.collectionOf(decision), column);
    for (const event of events ?? [])
      for (const { collection, item, column } of this.seats[event])
        if (collection.has(item)) lists.set(collection, column);
    for (const [list, column] of lists) {
      const rankOf = (item: number): number => ranks[column[item]] ?? NONE;
      if (!list.isSet)
        list.assign(Array.from(list.items.subarray(0, list.count)).sort((a, b) => rankOf(a) - rankOf(b)));
    }
  }

  /** Where an item that is to enter a collection belongs. Undefined if that has no events. */
  positionFor(decision: Node, item: number, ranks: Int32Array): number | undefined {
    const column = this.columnOf(decision);
    if (!column) return undefined;
    const { items, count } = this.model.network.collectionOf(decision);
    let position = 0;
    while (position < count && ranks[column[items[position]]] < ranks[column[item]]) position++;
    return position;
  }

  /** The events that must wait stand for a list's items. Other reads count only where there are none. */
  private findColumns(): void {
    const { problem, events, clauses, specialiser } = this.model;
    const { graph } = problem;
    const { timeline, leaders } = events;
    const reads = clauses.flatMap((clause) =>
      itemReadsOf(graph, timeline, clause).map((read) => ({ clause, ...read })),
    );
    const isOrdering = ({ isLater, clause }: (typeof reads)[number]): boolean =>
      isLater && clause.window?.items.length !== 1;
    const met = new Set<string>();
    for (const wanted of [true, false]) {
      const settled = new Set(this.columns.keys());
      for (const read of reads) {
        const { clause, item, entry } = read;
        const decision = specialiser.pick(read.collection, clause.indices) ?? NONE;
        if (
          isOrdering(read) !== wanted ||
          decision === NONE ||
          !graph.isDecision(decision) ||
          settled.has(decision)
        )
          continue;
        const rest = graph
          .operands(entry)
          .map((key) => (key === item ? "" : graph.op(key) === Op.At ? `@${graph.operand(key, 0)}` : key));
        if (met.size === met.add(`${decision} ${rest} ${clause.indices}`).size) continue;
        const column = Int32Array.from({ length: graph.domainSizeOf(decision) }, (_, value) => {
          const event =
            timeline.eventOf[specialiser.pick(entry, [...clause.indices, [item, value]]) ?? NONE] ?? NONE;
          return event === NONE ? NONE : leaders[event];
        });
        const columns = this.columns.get(decision) ?? [];
        const isKnown = columns.some((other) => other.every((event, place) => event === column[place]));
        if (!isKnown && new Set(column).size > 1) this.columns.set(decision, [...columns, column]);
      }
    }
  }
}
