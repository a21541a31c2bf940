/** Near neighbours from a few hundred distances per item. They need no coordinates, only the function. */
import { checkpoint } from "../../../core/interruption.ts";
import { Random } from "../../../core/random.ts";
import type { ArcFunction } from "../../../structure/routing/routing.ts";
import { Shortlists, VACANT } from "./shortlists.ts";

const LINKS = 10;
const ORDERS = 3;
/** How many items before it in an order an item is compared with. */
const WINDOW = 4;
const ITEMS_PER_CHECKPOINT = 256;

/** An order that keeps near items together: they are split by which of two pivots is nearer, again and again. */
export function pivotOrder(distance: ArcFunction, itemCount: number, random: Random): Int32Array {
  const order = random.shuffle(new Int32Array(itemCount).map((_, item) => item));
  const pending = [0, itemCount];
  while (pending.length > 0) {
    const end = pending.pop() as number;
    const start = pending.pop() as number;
    const size = end - start;
    if (size <= WINDOW) continue;
    if (size >= ITEMS_PER_CHECKPOINT) checkpoint();
    const place = random.below(size);
    const left = order[start + place];
    const right = order[start + ((place + 1 + random.below(size - 1)) % size)];
    let middle = start;
    for (let position = start; position < end; position++) {
      const item = order[position];
      if (item === right || (item !== left && distance(item, right) < distance(item, left))) continue;
      order[position] = order[middle];
      order[middle++] = item;
    }
    // Ties, and pivots that are near to everything, must not make the splitting quadratic.
    if (Math.min(middle - start, end - middle) < size >> 5) middle = start + (size >> 1);
    pending.push(start, middle, middle, end);
  }
  return order;
}

/** Pivot orders give each item some links, which a search among the links of its links then improves. */
export function descendToNeighbours(distance: ArcFunction, itemCount: number, count: number): Int32Array {
  const random = new Random(0);
  const orders = Array.from({ length: ORDERS }, () => pivotOrder(distance, itemCount, random));
  const links = new Shortlists(itemCount, LINKS);
  // Data is often sorted by place, so the items' own order is tried too.
  for (const order of [orders[0].map((_, item) => item), ...orders]) linkAlong(order, distance, links);
  const improved = searchLinks(orders[0], distance, links, LINKS);
  const { items, width } = searchLinks(orders[1], distance, improved, Math.max(count, LINKS));
  return width === count ? items : items.filter((_, slot) => slot % width < count);
}

function linkAlong(order: Int32Array, distance: ArcFunction, links: Shortlists): void {
  for (let position = 1; position < order.length; position++) {
    if (position % ITEMS_PER_CHECKPOINT === 0) checkpoint();
    const item = order[position];
    for (let before = Math.max(0, position - WINDOW); before < position; before++) {
      links.offer(item, order[before], distance(item, order[before]));
      links.offer(order[before], item, distance(order[before], item));
    }
  }
}

/** Best-first search from each item, along links in both directions, until its `width` nearest are all expanded. */
function searchLinks(order: Int32Array, distance: ArcFunction, links: Shortlists, width: number): Shortlists {
  const itemCount = order.length;
  const backLinks = new Shortlists(itemCount, LINKS);
  for (let slot = 0; slot < links.items.length; slot++)
    if (links.items[slot] !== VACANT)
      backLinks.offer(links.items[slot], Math.floor(slot / LINKS), links.costs[slot]);
  const nearest = new Shortlists(itemCount, width);
  const seenBy = new Int32Array(itemCount).fill(VACANT);
  const expandedBy = new Int32Array(itemCount).fill(VACANT);
  const visit = (item: number, other: number): void => {
    if (other === VACANT || seenBy[other] === item) return;
    seenBy[other] = item;
    nearest.offer(item, other, distance(item, other));
  };
  const expand = (item: number, other: number): void => {
    expandedBy[other] = item;
    for (let slot = other * LINKS; slot < (other + 1) * LINKS; slot++) {
      visit(item, links.items[slot]);
      visit(item, backLinks.items[slot]);
    }
  };
  for (let position = 0; position < itemCount; position++) {
    if (position % ITEMS_PER_CHECKPOINT === 0) checkpoint();
    const item = order[position];
    const first = item * width;
    seenBy[item] = item;
    expand(item, item);
    // The item before has similar distances, so its neighbours are likely ones even where links lead elsewhere.
    for (let rank = 0; position > 0 && rank < LINKS; rank++)
      visit(item, nearest.items[order[position - 1] * width + rank]);
    for (let slot = first, spare = position; slot < first + width; slot++) {
      // The links may not lead out of a small cluster.
      while (nearest.items[slot] === VACANT) visit(item, order[++spare % itemCount]);
      if (expandedBy[nearest.items[slot]] === item) continue;
      expand(item, nearest.items[slot]);
      slot = first - 1;
    }
  }
  return nearest;
}
