import type { Slices } from "../core/costs.ts";
import type { Client } from "../core/encoding.ts";

/** The clients with finite caps, each with its useful facilities once, cheapest first. */
export function* ranked(clients: readonly Client[], facilityCount: number): Slices<Client[] | undefined> {
  const result: Client[] = [];
  const isListed = new Uint8Array(facilityCount);
  for (const client of clients) {
    if (client.costs.includes(Number.NaN) || client.costs.includes(Number.NEGATIVE_INFINITY))
      return undefined;
    const { facilities, costs } = usefulOffers(client, isListed);
    // With some facility always open, the dearest one is as good a cap as none.
    const isUncapped = client.cap === Number.POSITIVE_INFINITY && costs.length === facilityCount;
    const cap = isUncapped ? costs[facilityCount - 1] : client.cap;
    if (!Number.isFinite(cap)) return undefined;
    result.push({ facilities, costs, cap });
    yield;
  }
  return result;
}

/** `isListed` is scratch space, all 0 before and after. */
function usefulOffers(client: Client, isListed: Uint8Array): Omit<Client, "cap"> {
  const order = ascendingOrder(client.costs);
  const facilities = new Int32Array(order.length);
  const costs = new Float64Array(order.length);
  let count = 0;
  for (let rank = 0; rank < order.length && client.costs[order[rank]] < client.cap; rank++) {
    const facility = client.facilities[order[rank]];
    if (isListed[facility] === 1) continue;
    isListed[facility] = 1;
    facilities[count] = facility;
    costs[count++] = client.costs[order[rank]];
  }
  for (let rank = 0; rank < count; rank++) isListed[facilities[rank]] = 0;
  return { facilities: facilities.subarray(0, count), costs: costs.subarray(0, count) };
}

/** Looking each value up in a natively sorted copy spares the calls to a comparator. */
function ascendingOrder(values: Float64Array): Int32Array {
  const sorted = values.slice().sort();
  const order = new Int32Array(values.length);
  const ties = new Int32Array(values.length);
  for (let place = 0; place < values.length; place++) {
    let low = 0;
    for (let high = values.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < values[place]) low = middle + 1;
      else high = middle;
    }
    order[low + ties[low]++] = place;
  }
  return order;
}
