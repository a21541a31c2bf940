/** Clarke and Wright's savings: every item starts alone, and routes are joined end to end where that saves the most. */
import { checkpoint } from "../../../core/interruption.ts";
import { ascendingOrder } from "../core/ascending-order.ts";
import type { VehicleKind } from "./fleet.ts";
import { Route } from "./route.ts";
import type { Neighbours } from "./ruin.ts";
import type { State } from "./state.ts";

const NEIGHBOURS_JOINED = 40;
const JOINS_PER_CHECKPOINT = 1024;

/** Fills an empty state. Optional and paired items, and routes that find no vehicle, are left to insertion. */
export function buildBySavings(state: State, neighbours: Neighbours): void {
  const { fleet, idle, routes } = state;
  const kind = fleet.kinds.reduce((a, b) => (idle[b.index].size > idle[a.index].size ? b : a));
  for (const chain of joinChains(state, kind, neighbours).sort((a, b) => b.length - a.length)) {
    for (const { members, size } of [idle[kind.index], ...idle]) {
      if (size === 0) continue;
      const route = routes[members[0]];
      state.rewrite(route, chain, chain.length);
      if (route.isFeasible()) break;
      state.rewrite(route, [], 0);
    }
  }
}

function joinChains({ itemCount, groups }: State, kind: VehicleKind, neighbours: Neighbours): number[][] {
  const { cost } = kind;
  const width = Math.min(NEIGHBOURS_JOINED, neighbours.count);
  const fromOf = (join: number): number => Math.floor(join / width);
  const toOf = (join: number): number => neighbours.items[fromOf(join) * neighbours.count + (join % width)];
  const savings = new Float64Array(itemCount * width).map(
    (_, join) => cost.last[fromOf(join)] + cost.first[toOf(join)] - cost.arc(fromOf(join), toOf(join)),
  );
  const joins = ascendingOrder(savings.map((saving) => -saving));
  /** By item: its chain while it is at an end of one. */
  const chainAt = groups.members.map((group, item) =>
    group.length > 1 || groups.isOptional[item] ? undefined : [item],
  );
  const mayTurn = kind.isSymmetric && !kind.timing;
  const trial = new Route(0, kind);
  for (let index = 0; index < joins.length; index++) {
    if (index % JOINS_PER_CHECKPOINT === 0) checkpoint();
    const [from, to] = [fromOf(joins[index]), toOf(joins[index])];
    const [head, tail] = [chainAt[from], chainAt[to]];
    if (!head || !tail || head === tail || (!mayTurn && (head.at(-1) !== from || tail[0] !== to))) continue;
    if (head.at(-1) !== from) head.reverse();
    if (tail[0] !== to) tail.reverse();
    const chain = head.concat(tail);
    trial.assign(chain, chain.length);
    if (!trial.isFeasible()) continue;
    chainAt[from] = chainAt[to] = undefined;
    chainAt[chain[0]] = chainAt[chain[chain.length - 1]] = chain;
  }
  return [...new Set(chainAt)].filter((chain) => chain !== undefined);
}
