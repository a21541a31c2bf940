import type { Node } from "../../../../../model/index.ts";
import { isCollectionDecision } from "../../../../core/problem.ts";
import type { Collection } from "../../../../evaluation/index.ts";
import { familiesOf } from "../../../../structure/families.ts";
import { type Move, type MoveContext, otherPlace, STYLES, Style } from "./move.ts";
import { Segments } from "./segments.ts";

/** A family of the problem, as collections of the network. */
interface Family {
  readonly members: readonly Collection[];
  /** Every item must stay in some member. */
  readonly isComplete: boolean;
}

const LONGEST_TRANSFER = 3;

/** Moves on lists and sets. They never break a partition, nor a permutation. */
export class Collections {
  readonly itemCount: number;
  private readonly families: Family[] = [];
  private readonly familyOf = new Map<Collection, Family>();
  private readonly lists: Collection[];
  private readonly segments: Segments;

  constructor(private readonly context: MoveContext) {
    const { network } = context;
    const { graph, decisions } = network.problem;
    for (const { collections, isRequired } of familiesOf(network.problem))
      this.addFamily(collections, !isRequired.includes(0));
    const all = decisions.filter((decision) => isCollectionDecision(graph, decision));
    this.lists = all.map((decision) => network.collectionOf(decision)).filter(({ isSet }) => !isSet);
    const sizes = this.families.map(({ members }) => members[0].domainSize);
    this.itemCount = sizes.reduce((sum, size) => sum + size, 0);
    this.segments = new Segments(
      context.random,
      sizes.reduce((most, size) => Math.max(most, size), 0),
    );
  }

  moves(): Move[] {
    const { random } = this.context;
    const over = <T>(name: string, subjects: readonly T[], propose: (subject: T) => boolean): Move[] =>
      subjects.length === 0 ? [] : [{ name, propose: () => propose(random.pick(subjects)) }];
    const shared = this.families.filter(({ members }) => members.length > 1);
    const open = this.families.filter(({ isComplete }) => !isComplete).flatMap(({ members }) => members);
    return [
      ...STYLES.slice(1).flatMap((style) =>
        over(Style[style], this.lists, (list) =>
          this.segments.reorder(list, random.below(list.count), style),
        ),
      ),
      ...over("transfer", shared, (family) =>
        this.trade(family, random.below(family.members[0].domainSize), false),
      ),
      ...over("trade", shared, (family) =>
        this.trade(family, random.below(family.members[0].domainSize), true),
      ),
      ...over("merger", shared, (family) => this.merge(family)),
      ...over(
        "tail exchange",
        shared.filter(({ members }) => !members[0].isSet),
        (family) => this.exchangeTails(family),
      ),
      ...over("entry", open, (collection) => this.admit(collection, random.below(collection.domainSize))),
      ...over("exit", open, (collection) => this.expel(collection)),
      ...over("replacement", open, (collection) => this.replace(collection, this.anyItem(collection))),
    ];
  }

  /** Deals the items that a partition lacks to its members. */
  distribute(): void {
    for (const family of this.families) {
      const { members, isComplete } = family;
      for (let item = 0; isComplete && item < members[0].domainSize; item++) {
        if (!this.holderOf(family, item)) this.context.random.pick(members).add(item);
      }
    }
  }

  /** Brings an item in, from wherever it is in the family. */
  private admit(collection: Collection, item: number): boolean {
    if (collection.has(item)) return false;
    this.holderOf(this.familyOf.get(collection) as Family, item)?.remove(item);
    collection.add(item, this.context.random.below(collection.count + 1));
    return true;
  }

  /** Takes an item out: to another member, if it must stay in the family. */
  private expel(collection: Collection, item: number = this.anyItem(collection)): boolean {
    const family = this.familyOf.get(collection) as Family;
    const { members, isComplete } = family;
    if (item < 0 || !collection.has(item)) return false;
    if (members.length > 1 && (isComplete || this.context.random.chance(0.3)))
      return this.admit(this.anyMember(family, collection), item);
    collection.remove(item);
    return true;
  }

  /** Brings an item into a collection, or moves it from its place there. */
  displace(collection: Collection, item: number, style: Style): boolean {
    const family = this.familyOf.get(collection) as Family;
    const isShared = family.members.length > 1;
    if (!collection.has(item)) {
      if (style === Style.Reassignment || collection.count === 0) return this.admit(collection, item);
      return this.replace(collection, this.anyItem(collection), item);
    }
    const isClosed = family.isComplete && !isShared;
    if (isClosed && collection.isSet) return false;
    const staysInside = isClosed || (!collection.isSet && style > Style.Swap);
    if (staysInside)
      return this.segments.reorder(
        collection,
        collection.positions[item],
        style === Style.Reassignment ? Style.Shift : style,
      );
    if (style === Style.Reassignment) return this.expel(collection, item);
    return isShared ? this.trade(family, item, style !== Style.Shift) : this.replace(collection, item);
  }

  private addFamily(decisions: readonly Node[], isComplete: boolean): void {
    const family = {
      members: decisions.map((decision) => this.context.network.collectionOf(decision)),
      isComplete,
    };
    this.families.push(family);
    for (const member of family.members) this.familyOf.set(member, family);
  }

  private holderOf({ members }: Family, item: number): Collection | undefined {
    for (const member of members) if (member.has(item)) return member;
    return undefined;
  }

  private anyItem(collection: Collection): number {
    return collection.items[this.context.random.below(collection.count)];
  }

  private replace(
    collection: Collection,
    item: number,
    newcomer: number = this.context.random.below(collection.domainSize),
  ): boolean {
    if (collection.count === 0 || collection.has(newcomer)) return false;
    const holder = this.holderOf(this.familyOf.get(collection) as Family, newcomer);
    // Initial values may hold an item twice.
    if (holder?.has(item)) holder.remove(newcomer);
    else holder?.replace(newcomer, item);
    collection.replace(item, newcomer);
    return true;
  }

  /** Moves a few items to another member, and perhaps takes a few in return. */
  private trade(family: Family, item: number, isMutual: boolean): boolean {
    const { random } = this.context;
    const source = this.holderOf(family, item);
    const target = this.anyMember(family, source);
    if (source === target) return false;
    if (source === undefined) return this.admit(target, item);
    const start = source.positions[item];
    const given = Math.min(source.count - start, random.chance(0.6) ? 1 : 1 + random.below(LONGEST_TRANSFER));
    const taken = isMutual
      ? Math.min(target.count, random.chance(0.6) ? 1 : 1 + random.below(LONGEST_TRANSFER))
      : 0;
    return this.segments.exchange(
      source,
      start,
      given,
      target,
      random.below(target.count - taken + 1),
      taken,
    );
  }

  private exchangeTails(family: Family): boolean {
    const { random } = this.context;
    const a = this.anyMember(family);
    const b = this.anyMember(family);
    const keptOfA = random.below(a.count + 1);
    const keptOfB = random.below(b.count + 1);
    return a !== b && this.segments.exchange(a, keptOfA, a.count - keptOfA, b, keptOfB, b.count - keptOfB);
  }

  /** Empties a member into another, or lets the two change places. */
  private merge(family: Family): boolean {
    const a = this.anyMember(family);
    const b = this.anyMember(family, a);
    const taken = this.context.random.chance(0.5) ? b.count : 0;
    return a !== b && this.segments.exchange(a, 0, a.count, b, b.count - taken, taken);
  }

  /** Mostly one that is in use, as models offer far more than they need; at times one close to `near`. */
  private anyMember({ members }: Family, near?: Collection): Collection {
    const { random } = this.context;
    if (near && random.chance(0.2))
      return members[otherPlace(random, members.indexOf(near), members.length, Style.NearSwap)];
    let member = random.pick(members);
    while (member.count === 0 && random.chance(0.9)) member = random.pick(members);
    return member;
  }
}
