import type { Random } from "../../../../core/random.ts";
import type { Neighbourhood } from "../../../../search/local-search.ts";
import type { State } from "../state/state.ts";
import type { LineSearch } from "./line-search.ts";

/** A random step spans the whole domain, or down to 2 to the minus so many of it. */
const OCTAVES = 12;

/** Changes a number: at random, which leaves a plateau, or to its best value. */
export class NumberMoves implements Neighbourhood {
  constructor(
    private readonly state: State,
    private readonly lineSearch: LineSearch,
    private readonly random: Random,
  ) {}

  propose(): boolean {
    const { state, random, lineSearch } = this;
    const { nodes, ofRoute, ofPosition, ofVisit, isTiedSomewhere } = state.layout.numbers;
    const fleet = random.pick(state.layout.fleets);
    const route =
      fleet.used.size > 0 ? fleet.routes[fleet.used.members[random.below(fleet.used.size)]] : fleet.routes[0];
    const position = random.below(route.count);
    const item = route.items[position];
    const own = random.pick([
      ofRoute[route.index],
      ofPosition[route.index][position],
      ofVisit[route.index][item],
    ]);
    const isTied = own !== undefined && own.length > 0;
    const number = isTied ? random.pick(own) : random.below(nodes.length);
    lineSearch.withCoupling = true;
    // Where a tied number does not matter now, a random value would only be in the way later.
    if (random.chance(0.3) || (!isTied && isTiedSomewhere[number])) lineSearch.tuneOne(number);
    else {
      this.shift(number);
      if (isTied && random.chance(0.2)) lineSearch.tune(route, item);
    }
    return true;
  }

  shift(number: number): void {
    const { state, random } = this;
    const { values, lower, upper, isWhole } = state.layout.numbers;
    const span = Math.min(upper[number] - lower[number], 1e9);
    const reach = span * random.next() * 2 ** (-OCTAVES * random.next() ** 2);
    const step = isWhole[number] ? Math.ceil(reach) : reach;
    const value = values[number];
    const rises = value === lower[number] || (value < upper[number] && random.chance(0.5));
    state.setNumber(
      number,
      Math.max(lower[number], Math.min(upper[number], rises ? value + step : value - step)),
    );
  }
}
