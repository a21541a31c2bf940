import type { Value } from "../../../../../model/index.ts";
import type { Assignment } from "../../../../core/problem.ts";
import type { Random } from "../../../../core/random.ts";
import type { Network } from "../../../../evaluation/index.ts";
import { type Encoding, type LocationCosts, NONE, upTo } from "../../../../structure/costs/core/encoding.ts";
import { Selection } from "../core/selection.ts";
import type { Tables } from "../core/structure.ts";

const NO_ROW = new Float64Array(0);

/**
 * Opens, closes and swaps facilities. Each client's cheapest and second cheapest open facility feed three
 * tables, which evaluate any move in O(1). A move updates them for the clients that it touches.
 */
export class FacilityTables implements Tables {
  readonly state: Int32Array;
  readonly easyDescent = 0.7;
  cost = 0;
  private readonly selection: Selection;
  /** By facility: what clients would save if it opened, and lose if it closed. */
  private readonly savings: Float64Array;
  private readonly losses: Float64Array;
  /** By open facility, then by another: the part of the loss that opening the other would avoid. */
  private readonly refunds: Float64Array[];
  private readonly spareRows: Float64Array[] = [];
  private readonly nearest: Int32Array;
  private readonly leastCosts: Float64Array;
  private readonly secondCosts: Float64Array;
  /** By facility: the clients that could use it, and at what cost. */
  private readonly firstUse: Int32Array;
  private readonly users: Int32Array;
  private readonly useCosts: Float64Array;
  private readonly touched: Int32Array;
  private readonly isTouched: Uint8Array;
  private touchedCount = 0;
  /** Places in the selection's order. One past the open ones, and one past all, stand for no facility. */
  private closingPlace = 0;
  private openingPlace = 0;
  private closing = NONE;
  private opening = NONE;

  /** Each client's facilities come cheapest first. */
  constructor(
    private readonly location: LocationCosts,
    private readonly encoding: Encoding,
    leastOpen: number,
    private readonly random: Random,
  ) {
    const { facilityCount: count, mostOpen } = encoding;
    const { clients } = location;
    this.state = new Int32Array(count);
    this.selection = new Selection(upTo(count), leastOpen, mostOpen, new Int32Array(count));
    this.savings = new Float64Array(count);
    this.losses = new Float64Array(count);
    this.refunds = Array(count).fill(NO_ROW);
    this.nearest = new Int32Array(clients.length);
    this.leastCosts = new Float64Array(clients.length);
    this.secondCosts = new Float64Array(clients.length);
    this.touched = new Int32Array(clients.length);
    this.isTouched = new Uint8Array(clients.length);

    const firstUse = new Int32Array(count + 1);
    for (const { facilities } of clients) {
      for (let rank = 0; rank < facilities.length; rank++) firstUse[facilities[rank] + 1]++;
    }
    for (let facility = 0; facility < count; facility++) firstUse[facility + 1] += firstUse[facility];
    this.firstUse = firstUse.slice();
    this.users = new Int32Array(firstUse[count]);
    this.useCosts = new Float64Array(firstUse[count]);
    clients.forEach(({ facilities, costs }, client) => {
      for (let rank = 0; rank < facilities.length; rank++) {
        const use = firstUse[facilities[rank]]++;
        this.users[use] = client;
        this.useCosts[use] = costs[rank];
      }
    });
  }

  get moveCount(): number {
    const { count } = this.selection;
    return (count + 1) * (this.state.length - count + 1);
  }

  /** The fewer are open, the more clients a move touches, and the further each one looks. */
  get moveWork(): number {
    return this.users.length * (2 / this.state.length + 16 / (this.selection.count + 1) ** 2);
  }

  load(assignment: Assignment): void {
    const { state, location, encoding } = this;
    encoding.flag(assignment, state.fill(0));
    this.selection.load(state, this.random);
    encoding.mark?.(assignment, state);
    this.savings.fill(0);
    this.losses.fill(0);
    this.cost = location.constant;
    state.forEach((mark, facility) => {
      this.refunds[facility] = mark > 0 ? new Float64Array(state.length) : NO_ROW;
      if (mark > 0) this.cost += location.fees[facility];
    });
    for (let client = 0; client < location.clients.length; client++) this.serve(client);
  }

  propose(): number {
    const { order, count, least, most } = this.selection;
    if (++this.openingPlace > order.length || this.openingPlace < count || this.closingPlace > count) {
      this.openingPlace = count;
      if (++this.closingPlace > count - Number(count === most)) this.closingPlace = 0;
    }
    const closing = this.closingPlace < count ? order[this.closingPlace] : NONE;
    const opening = this.openingPlace < order.length ? order[this.openingPlace] : NONE;
    this.closing = closing;
    this.opening = opening;
    const { fees } = this.location;
    if (closing === NONE)
      return opening !== NONE && count < most
        ? fees[opening] - this.savings[opening]
        : Number.POSITIVE_INFINITY;
    const loss = this.losses[closing] - fees[closing];
    if (opening === NONE) return count > least ? loss : Number.POSITIVE_INFINITY;
    return loss + fees[opening] - this.savings[opening] - this.refunds[closing][opening];
  }

  mirror(network: Network): void {
    this.encoding.mirror(network, this.closing, this.opening, this.state);
  }

  accept(): void {
    const { closing, opening, state, refunds, selection } = this;
    const { fees } = this.location;
    if (closing !== NONE) this.withdrawUsersOf(closing);
    if (opening !== NONE) {
      this.withdrawUsersOf(opening);
      state[opening] = closing === NONE ? 1 : state[closing];
      refunds[opening] = this.spareRows.pop()?.fill(0) ?? new Float64Array(state.length);
      this.cost += fees[opening];
    }
    if (closing !== NONE) {
      state[closing] = 0;
      this.spareRows.push(refunds[closing]);
      refunds[closing] = NO_ROW;
      this.cost -= fees[closing];
    }
    if (closing !== NONE && opening !== NONE) selection.exchange(closing, opening);
    else selection.toggle(closing === NONE ? opening : closing);
    while (this.touchedCount > 0) {
      const client = this.touched[--this.touchedCount];
      this.isTouched[client] = 0;
      this.serve(client);
    }
  }

  write(state: Int32Array, assignment: Value[]): void {
    this.encoding.write(state, assignment);
  }

  /** Takes out of the tables the clients for which a facility is, or would be, one of the two cheapest. */
  private withdrawUsersOf(facility: number): void {
    const { users, useCosts, secondCosts, isTouched } = this;
    const end = this.firstUse[facility + 1];
    for (let use = this.firstUse[facility]; use < end; use++) {
      const client = users[use];
      if (useCosts[use] > secondCosts[client] || isTouched[client] === 1) continue;
      isTouched[client] = 1;
      this.touched[this.touchedCount++] = client;
      this.post(client, -1);
    }
  }

  private serve(client: number): void {
    const { state } = this;
    const { facilities, costs, cap } = this.location.clients[client];
    let first = 0;
    while (first < costs.length && state[facilities[first]] === 0) first++;
    let second = first + 1;
    while (second < costs.length && state[facilities[second]] === 0) second++;
    this.nearest[client] = first < costs.length ? facilities[first] : NONE;
    this.leastCosts[client] = first < costs.length ? costs[first] : cap;
    this.secondCosts[client] = second < costs.length ? costs[second] : cap;
    this.post(client, 1);
  }

  /** Adds a client's part to the tables, or takes it away. O(facilities cheaper than its second). */
  private post(client: number, sign: number): void {
    const { savings } = this;
    const { facilities, costs } = this.location.clients[client];
    const nearest = this.nearest[client];
    const least = this.leastCosts[client];
    const second = this.secondCosts[client];
    this.cost += sign * least;
    for (let rank = 0; rank < costs.length && costs[rank] < least; rank++)
      savings[facilities[rank]] += sign * (least - costs[rank]);
    if (nearest === NONE) return;
    this.losses[nearest] += sign * (second - least);
    const refunds = this.refunds[nearest];
    for (let rank = 0; rank < costs.length && costs[rank] < second; rank++)
      refunds[facilities[rank]] += sign * (second - Math.max(costs[rank], least));
  }
}
