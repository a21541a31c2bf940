import type { Random } from "../../../../core/random.ts";
import type { Neighbourhood } from "../../../../search/local-search.ts";
import type { Guide } from "../guide/guide.ts";
import { type Domain, Form, type Route, UNSERVED } from "../state/route.ts";
import type { State } from "../state/state.ts";
import { Inserter, Precision } from "./inserter.ts";
import type { LineSearch } from "./line-search.ts";
import { Recreate } from "./recreate.ts";
import { Ruin } from "./ruin.ts";

const MEAN_REMOVED = 10;
const BLINK_RATE = 0.01;
/** A new route rarely pays for its first item, and an old one is rarely emptied by chance. */
const OPENING_RATE = 0.02;
const EMPTYING_RATE = 0.01;
const LONGEST_EMPTIED = 40;
const SECOND_DOMAIN_RATE = 0.2;
const ANY = Number.POSITIVE_INFINITY;

/** The main neighbourhood: removes some items that are near each other, and inserts them again greedily. */
export class RuinAndRecreate implements Neighbourhood {
  readonly inserter: Inserter;
  /** What the latest proposal expected to add to the cost; NaN if it cannot tell. */
  expected = Number.NaN;
  /** What the limit of a proposal allows for the coupling terms, which it need not if it sees them. */
  couplingGain = 0;
  /** Routes that break a rule, where half of the ruins begin. */
  violated: readonly Route[] = [];
  private readonly ruin: Ruin;
  private readonly recreates: Recreate[];
  private readonly domains: readonly Domain[];
  private readonly hasPermutations: boolean;

  constructor(
    private readonly state: State,
    private readonly guide: Guide,
    private readonly lineSearch: LineSearch,
    private readonly random: Random,
  ) {
    this.domains = state.layout.domains;
    this.inserter = new Inserter(state, guide, lineSearch, random);
    this.ruin = new Ruin(state, guide, random);
    this.recreates = this.domains.map((domain) => new Recreate(state, domain, guide, this.inserter, random));
    this.hasPermutations = state.routes.some(({ form }) => form === Form.Permutation);
  }

  propose(limit: number): boolean {
    const { random, ruin, domains, inserter } = this;
    const troubled = this.violated.length > 0 && random.chance(0.5) ? random.pick(this.violated) : undefined;
    const domain = troubled?.fleet.domain ?? anyDomain(domains, random);
    const seed =
      troubled && troubled.count > 0
        ? troubled.items[random.below(troubled.count)]
        : random.below(domain.itemCount);
    const isCostly = inserter.precision === Precision.Model || inserter.tunes;
    // Trading served items for others takes more room.
    const isSelective = domain.fleets.length === 1 && domain.fleets[0].servedCount < 0.9 * domain.itemCount;
    const usual = MEAN_REMOVED + (isSelective ? random.below(MEAN_REMOVED) : 0);
    const size = Math.min(isCostly ? 2 + random.below(MEAN_REMOVED - 2) : usual, 1 + (domain.itemCount >> 1));
    const fleet = random.pick(domain.fleets);
    let opening = troubled?.count === 0 ? troubled : undefined;
    if (
      !opening &&
      fleet.used.size < inserter.mostRoutes &&
      random.chance(troubled ? 0.1 : OPENING_RATE * Math.min(5, fleet.idle.length))
    ) {
      const { members, size: idleCount } = random.pick(fleet.idle);
      if (idleCount > 0) opening = fleet.routes[members[random.below(idleCount)]];
    }
    const holder: Route | undefined = fleet.routes[fleet.routeOf[seed]];
    if (opening && fleet.idle.length > 1 && random.chance(0.5)) ruin.attract(opening);
    if (
      holder &&
      holder.count <= LONGEST_EMPTIED &&
      fleet.routes.length > 1 &&
      random.chance(opening ? 0.3 : EMPTYING_RATE)
    )
      ruin.empty(holder);
    if (domain.loose.size < size) ruin.around(domain, seed, size);
    if (domains.length > 1 && random.chance(SECOND_DOMAIN_RATE)) {
      const other = anyDomain(domains, random);
      if (other !== domain) ruin.around(other, random.below(other.itemCount), 1 + (size >> 1));
    }
    inserter.places.blinkRate = BLINK_RATE;
    return this.recreate(limit, opening);
  }

  /** Inserts every item that no route holds, whatever it costs. Returns false if some fit nowhere. */
  complete(): boolean {
    for (const domain of this.domains) {
      for (let item = 0; item < domain.itemCount; item++) {
        const isMissing = domain.fleets.some(
          ({ routeOf, rules }) => routeOf[item] === UNSERVED && rules.isRequired[item],
        );
        if (isMissing || domain.fleets.every(({ routeOf }) => routeOf[item] === UNSERVED))
          this.ruin.loosen(domain, item);
      }
    }
    this.inserter.places.blinkRate = 0;
    return this.recreate(ANY, undefined);
  }

  /** Moves a route's items to the others, whatever it costs. */
  dissolve(route: Route): boolean {
    this.ruin.empty(route);
    return this.recreate(ANY, undefined);
  }

  private recreate(limit: number, opening: Route | undefined): boolean {
    const { state, domains, inserter, ruin } = this;
    for (const domain of domains) ruin.complete(domain);
    const isGuided = inserter.precision === Precision.Guide;
    const seesCoupling = inserter.precision === Precision.Model || this.guide.isCoupled;
    // With its loose items parked at the end, a permutation's cost says nothing about the step.
    let change = this.hasPermutations ? Number.NaN : state.change(seesCoupling);
    if (this.hasPermutations && !isGuided) state.change(seesCoupling);
    let isDone = true;
    for (let index = 0; index < domains.length; index++) {
      if (domains[index].loose.size === 0) continue;
      const recreate = this.recreates[index];
      recreate.change = change;
      recreate.opening = opening?.fleet.domain === domains[index] ? opening : undefined;
      isDone &&= recreate.insertAll(seesCoupling ? limit - this.couplingGain : limit);
      change = recreate.change;
    }
    for (const domain of domains) domain.loose.clear();
    this.expected = this.hasPermutations && isGuided && isDone ? this.guide.changeInArcs() : change;
    if (isDone && inserter.tunes) this.tuneTouched();
    return isDone;
  }

  /** A removal, too, can leave a route's numbers wrong. */
  private tuneTouched(): void {
    const { state, lineSearch } = this;
    lineSearch.withCoupling = this.inserter.precision === Precision.Model;
    for (let index = 0, { size } = state.touched; index < size; index++)
      lineSearch.tune(state.routes[state.touched.members[index]]);
  }
}

/** In proportion to their items. */
export function anyDomain(domains: readonly Domain[], random: Random): Domain {
  if (domains.length === 1) return domains[0];
  let item = random.below(domains.reduce((total, { itemCount }) => total + itemCount, 0));
  let index = 0;
  while (item >= domains[index].itemCount) item -= domains[index++].itemCount;
  return domains[index];
}
