import type { Routing } from "../../../structure/routing/routing.ts";

/** Items that pairs tie to one route, and the order among them. */
export class Groups {
  readonly exist: boolean;
  /** By item: its group, itself included. */
  readonly members: readonly (readonly number[])[];
  readonly predecessors: readonly number[][];
  readonly successors: readonly number[][];
  /** By item: 1 if its whole group may stay unserved. */
  readonly isOptional: Uint8Array;

  constructor({ itemCount, pairs, isOptional }: Routing) {
    const members = Array.from({ length: itemCount }, (_, item) => [item]);
    this.exist = pairs.length > 0;
    this.members = members;
    this.predecessors = members.map(() => []);
    this.successors = members.map(() => []);
    for (const { first, second, isOrdered } of pairs) {
      if (isOrdered) {
        this.successors[first].push(second);
        this.predecessors[second].push(first);
      }
      const [smaller, larger] = [members[first], members[second]].sort((a, b) => a.length - b.length);
      if (smaller === larger) continue;
      for (const item of smaller) {
        larger.push(item);
        members[item] = larger;
      }
    }
    this.isOptional = new Uint8Array(itemCount);
    for (const group of new Set(members))
      if (group.every((item) => isOptional[item])) for (const item of group) this.isOptional[item] = 1;
  }
}
