/** Clarke and Wright's savings, on true costs. For many items it starts far nearer to good routes than insertion. */
import { checkpoint } from "../../../../core/interruption.ts";
import { ascendingOrder } from "../../core/ascending-order.ts";
import type { Guide } from "../guide/guide.ts";
import { DEPOT, type Fleet, Form, type Route } from "../state/route.ts";
import type { State } from "../state/state.ts";

const FEWEST_ITEMS = 300;
const NEIGHBOURS_JOINED = 30;
const LONGEST_CHAIN = 100;
const JOINS_PER_CHECKPOINT = 1024;

/** Fills some routes of an empty fleet of like routes. It leaves out the items that have rules of their own. */
export function buildBySavings(state: State, guide: Guide, fleet: Fleet): void {
  const { routes, domain, rules, idle, servedCount } = fleet;
  const [route] = routes;
  const isPlain = idle.length === 1 && route.form === Form.List && route.compiled.numbers.length === 0;
  if (!isPlain || servedCount > 0 || domain.itemCount < FEWEST_ITEMS || !guide.arcs[route.index]) return;
  if (routes.length === 1 || guide.isCoupled || routes.some(({ barred }) => barred)) return;
  const chains = joinChains(
    state,
    guide,
    route,
    (item) =>
      rules.isRequired[item] === 1 && rules.partners[item].length + rules.conflicts[item].length === 0,
  );
  route.firstChanged = 0;
  for (const [place, chain] of chains
    .sort((a, b) => b.length - a.length)
    .slice(0, routes.length)
    .entries())
    if (chain.length > 1) state.rewrite(routes[place], chain, chain.length);
}

function joinChains(state: State, guide: Guide, route: Route, isFree: (item: number) => boolean): number[][] {
  const { itemCount, neighbours, neighbourCount } = route.fleet.domain;
  const [items, values] = [new Int32Array(2 * LONGEST_CHAIN + 1), route.values.slice()];
  function costOf(chain: readonly number[]): number {
    items.set(chain);
    route.compiled.evaluate(items, chain.length, 0, values, state.noLimits);
    return state.evaluator.costOf(route, values);
  }
  const width = Math.min(NEIGHBOURS_JOINED, neighbourCount);
  const endsOf = (join: number): number[] => {
    const from = Math.floor(join / width);
    return [from, neighbours[from * neighbourCount + (join % width)]];
  };
  const losses = new Float64Array(itemCount * width).map((_, join) => {
    const [from, to] = endsOf(join);
    return guide.leg(route, from, to) - guide.leg(route, from, DEPOT) - guide.leg(route, DEPOT, to);
  });
  const empty = costOf([]);
  /** By item: its chain, while it is at an end of one. */
  const chainAt = Array.from({ length: itemCount }, (_, item) =>
    isFree(item) ? { items: [item], cost: costOf([item]) } : undefined,
  );
  for (const [index, join] of ascendingOrder(losses).entries()) {
    if (index % JOINS_PER_CHECKPOINT === 0) checkpoint();
    const [from, to] = endsOf(join);
    const [head, tail] = [chainAt[from], chainAt[to]];
    if (!head || !tail || head === tail || head.items.length + tail.items.length > LONGEST_CHAIN) continue;
    const joined = [
      ...(head.items.at(-1) === from ? head.items : head.items.toReversed()),
      ...(tail.items[0] === to ? tail.items : tail.items.toReversed()),
    ];
    const chain = { items: joined, cost: costOf(joined) };
    if (!(chain.cost + empty < head.cost + tail.cost)) continue;
    chainAt[from] = undefined;
    chainAt[to] = undefined;
    chainAt[joined[0]] = chain;
    chainAt[joined[joined.length - 1]] = chain;
  }
  return [...new Set(chainAt)].flatMap((chain) => (chain ? [chain.items] : []));
}
