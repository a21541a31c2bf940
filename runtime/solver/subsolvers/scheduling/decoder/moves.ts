import type { Node } from "../../../../model/index.ts";
import type { Random } from "../../../core/random.ts";
import { type Collection, NONE } from "../../../evaluation/index.ts";
import type { Candidate } from "./candidate.ts";
import { CriticalPath } from "./critical-path.ts";
import { jobsOf } from "./first-orders.ts";
import { type Choice, holderOf, type Modes } from "./modes.ts";
import { OrderEdits } from "./order-edits.ts";

/** Makes a random edit. Returns false if it found none. */
export type Move = () => boolean;

const FREE = Number.NEGATIVE_INFINITY;

export class Moves {
  readonly all: Move[];
  /** Set by a move that adds idle time, which would pile up if it were kept for nothing. */
  mustImprove = false;
  private readonly path: CriticalPath;
  private readonly edits: OrderEdits;
  private readonly jobs: number[][];
  private readonly jobOf: Int32Array;
  /** The lists whose items stand for no events. */
  private readonly looseLists: Collection[];
  private readonly ends: number[];
  private readonly costly: number[];

  constructor(
    private readonly candidate: Candidate,
    private readonly modes: Modes,
    private readonly random: Random,
  ) {
    const { index, events, network } = candidate.model;
    this.path = new CriticalPath(candidate, random);
    this.edits = new OrderEdits(candidate);
    this.jobs = jobsOf(index);
    this.jobOf = new Int32Array(events.count);
    this.jobs.forEach((job, place) => {
      for (const event of job) this.jobOf[event] = place;
    });
    this.looseLists = modes.groups
      .flatMap(({ family }) => family.collections)
      .filter((decision) => !candidate.sequences.columnOf(decision))
      .map((decision) => network.collectionOf(decision))
      .filter((collection) => !collection.isSet);
    const all = [...events.bases.keys()];
    this.ends = all.filter((event) => events.bases[event] !== NONE);
    const prefersLater = (event: number): boolean =>
      candidate.decoder.waits.preferredTime(event) > events.lower[event];
    this.costly = candidate.blockShift ? [] : all.filter(prefersLater);
    modes.insert = (decision, item, previous) => this.insert(decision, item, previous);
    const hasModes = modes.choices.length > 0;
    const hasJobs = this.jobs.length > 1 && this.jobs.length < new Set(events.leaders).size;
    const moves: [boolean, Move][] = [
      [true, () => this.reverseConflict()],
      [true, () => this.shiftAny()],
      [true, () => this.swapAny()],
      [true, () => this.delay()],
      [hasJobs, () => this.shiftJob()],
      [hasModes, () => this.changeMode(random.pick(modes.choices))],
      [hasModes, () => this.changeCriticalMode()],
      [modes.groups.some(({ collections }) => collections.length > 1), () => this.exchange()],
      [this.looseLists.length > 0, () => this.reorderLooseList()],
      [this.ends.length > 0, () => this.stretch()],
    ];
    this.all = moves.filter(([applies]) => applies).map(([, move]) => move);
  }

  /** A whole number from 1 to `most`, as likely in each order of magnitude. */
  private distance(most: number): number {
    return Math.floor((Math.max(1, most) + 1) ** this.random.next());
  }

  private signed(distance: number): number {
    return this.random.chance(0.5) ? distance : -distance;
  }

  private rankNear(event: number): number {
    const { ranks, order } = this.candidate.table;
    return Math.max(0, Math.min(order.length - 1, ranks[event] + this.signed(this.distance(order.length))));
  }

  private anyEvent(): number {
    return this.candidate.model.events.leaders[this.random.below(this.jobOf.length)];
  }

  private criticalEvent(): number {
    this.path.draw();
    return this.candidate.model.events.leaders[this.random.pick(this.path.events)];
  }

  /** Puts an event of a critical path before one that it waits for, or that one after it. */
  private reverseConflict(): boolean {
    const { path, random, edits } = this;
    const { ranks } = this.candidate.table;
    path.draw();
    if (path.conflicts.length === 0) return false;
    const place = random.pick(path.conflicts);
    const reach = random.chance(0.5) ? 0 : this.distance(8);
    const [later, earlier] = [path.events[place], path.events[place + 1]];
    if (random.chance(0.5))
      return edits.shift(later, ranks[path.events[Math.min(path.events.length - 1, place + 1 + reach)]]);
    return edits.shift(earlier, ranks[path.events[Math.max(0, place - reach)]]);
  }

  /** An event with which one shares a list, or else any near it. */
  private rivalOf(event: number): number {
    const { sequences, table } = this.candidate;
    const seats = sequences.seats[event].filter(
      ({ collection, item }) => !collection.isSet && collection.has(item),
    );
    if (seats.length === 0) return table.order[this.rankNear(event)];
    const { collection, item, column } = this.random.pick(seats);
    const position = collection.positions[item] + this.signed(this.distance(collection.count));
    const rival = column[collection.items[Math.max(0, Math.min(collection.count - 1, position))]];
    return rival === NONE ? event : rival;
  }

  private shiftAny(): boolean {
    const event = this.anyEvent();
    return this.edits.shift(event, this.candidate.table.ranks[this.rivalOf(event)]);
  }

  private swapAny(): boolean {
    const { ranks } = this.candidate.table;
    const event = this.random.chance(0.5) ? this.anyEvent() : this.criticalEvent();
    const [rank, rival] = [ranks[event], this.rivalOf(event)];
    if (!this.edits.shift(event, ranks[rival])) return false;
    this.edits.shift(rival, rank);
    return true;
  }

  /** Moves all events of a job in time, or to one place in the order, or trades its time for another job's. */
  private shiftJob(): boolean {
    const { random, jobOf, edits } = this;
    const { times, order } = this.candidate.committed;
    const { leaders } = this.candidate.model.events;
    const event = random.chance(0.5) ? this.anyEvent() : this.criticalEvent();
    const rank = this.rankNear(event);
    const other = order[rank];
    const job = this.jobs[jobOf[event]];
    const shift = times[other] - times[event];
    const kind = random.below(4);
    if (kind === 0) edits.gather(job, rank);
    else if (kind > 1 || jobOf[other] === jobOf[event])
      edits.retime(job, (each) => times[leaders[each]] + shift);
    else
      edits.retime(
        [...job, ...this.jobs[jobOf[other]]],
        (each) => times[leaders[each]] + (jobOf[each] === jobOf[event] ? shift : -shift),
      );
    return true;
  }

  private changeMode(choice: Choice): boolean {
    const { candidate, modes, random } = this;
    const isChanged =
      candidate.modeViolation > 0 && random.chance(0.5) ? modes.mend() : modes.change(choice) !== undefined;
    if (isChanged) modes.repair(candidate.modeViolation, choice);
    return isChanged;
  }

  private changeCriticalMode(): boolean {
    const { random, modes } = this;
    const { index, events } = this.candidate.model;
    const event = this.criticalEvent();
    const choices = this.candidate.sequences.seats[event]
      .filter(({ collection, item }) => collection.has(item))
      .map(({ decision, item }) => modes.itemChoice(decision, item));
    const end = events.followers[event] === NONE || random.chance(0.5) ? event : events.followers[event];
    const rules = random.pick(
      [index.arcsOut[end], index.arcsIn[end], index.uses[end], index.conditions[end]].filter(
        (some) => some.length > 0,
      ),
    );
    const reads = rules ? rules[random.below(rules.length)].source.reads : [];
    if (reads.length > 0 && (choices.length === 0 || modes.numbers.length > 0))
      choices.push(random.pick(modes.choicesUnder(random.pick(reads))));
    if (!this.changeMode(random.pick(choices) ?? random.pick(modes.choices))) return false;
    if (random.chance(0.5)) this.edits.shift(event, this.candidate.table.ranks[this.rivalOf(event)]);
    return true;
  }

  /** Moves an item to another collection, and one of about the same time from there to its place. */
  private exchange(): boolean {
    const { random, modes, candidate } = this;
    const group = random.pick(modes.groups);
    const item = random.below(group.family.itemCount);
    const holder = holderOf(group, item);
    if (holder === NONE || !modes.change({ group, item })) return false;
    const target = group.collections[holderOf(group, item)];
    if (!target) return false;
    const position = target.isSet
      ? random.below(target.count)
      : target.positions[item] + this.signed(this.distance(2));
    const other = target.items[position] ?? NONE;
    if (other === NONE || other === item) return true;
    if (group.isForbidden[other * group.collections.length + holder])
      return modes.change({ group, item: other }) !== undefined;
    if (!modes.moveItem(group, other, holder)) return false;
    modes.repair(candidate.modeViolation);
    return true;
  }

  /** Where an item has another event in each collection, the new one takes the old one's place in the order. */
  private insert(decision: Node, item: number, previous: Node | undefined): void {
    const { sequences, table, model } = this.candidate;
    const collection = model.network.collectionOf(decision);
    const event = sequences.columnOf(decision)?.[item] ?? NONE;
    const old = previous === undefined ? NONE : (sequences.columnOf(previous)?.[item] ?? NONE);
    if (event !== NONE && event !== old)
      this.edits.shift(event, old === NONE ? this.random.below(table.order.length) : table.ranks[old]);
    collection.add(
      item,
      sequences.positionFor(decision, item, table.ranks) ?? this.random.below(collection.count + 1),
    );
  }

  private reorderLooseList(): boolean {
    const { random } = this;
    const list = random.pick(this.looseLists);
    const first = random.below(list.count);
    const second = first + this.signed(this.distance(list.count));
    if (second < 0 || second >= list.count) return false;
    if (random.chance(0.5)) list.swap(first, second);
    else
      for (let from = first, step = Math.sign(second - first); from !== second; from += step)
        list.swap(from, from + step);
    return true;
  }

  /** Holds an event back, by another amount, or frees it. */
  private delay(): boolean {
    const { candidate, random, costly } = this;
    const { delays, waits } = candidate.decoder;
    const { times } = candidate.committed;
    const event =
      costly.length > 0 && random.chance(0.9)
        ? random.pick(costly)
        : random.chance(0.5)
          ? this.anyEvent()
          : this.criticalEvent();
    const held = times[event] - waits.preferredTime(event);
    let delay = held + this.signed(this.timeStep(event));
    if (costly.length > 0 && delays[event] !== 0 && random.chance(0.3)) delay = 0;
    else if (delays[event] !== FREE && random.chance(costly.length > 0 ? 0.1 : 0.7)) delay = FREE;
    else if (delay < held && delays[event] < held) return false;
    this.mustImprove = delay !== FREE && costly.length === 0;
    candidate.set(delays, event, delay);
    return true;
  }

  private stretch(): boolean {
    const { candidate, random } = this;
    const { stretches } = candidate.decoder;
    const end = random.pick(this.ends);
    const { times } = candidate.committed;
    const length = times[end] - times[candidate.model.events.bases[end]];
    const stretch = stretches[end] > 0 && random.chance(0.3) ? 0 : length + this.signed(this.timeStep(end));
    if (stretch < length && stretches[end] < length) return false;
    const isPiece = candidate.model.index.conditions[end].some(
      ({ events, options, isWide }) => events.length > 2 && !options && !isWide,
    );
    this.mustImprove = stretch > length && !isPiece;
    candidate.set(stretches, end, Math.max(0, stretch));
    return true;
  }

  /** Mostly of the size of the gaps between events. */
  private timeStep(event: number): number {
    const { times, order } = this.candidate.committed;
    const span = Math.abs(times[order[this.rankNear(event)]] - times[event]);
    const { strides, horizon } = this.candidate.model.events;
    const most = this.random.chance(0.1) ? horizon : span;
    return strides[event] === 0 ? this.distance(most) : (most || strides[event]) * 100 ** -this.random.next();
  }
}
