import { Random } from "../../runtime/solver/core/random.ts";
import { ascendingOrder } from "../../runtime/solver/subsolvers/routing/core/ascending-order.ts";
import { nearestByFunction } from "../../runtime/solver/subsolvers/routing/core/neighbours.ts";
import { upTo } from "./support/assignments.ts";

const MOST_ITEMS = 4000;
const random = new Random(1);
const [x, y, z] = upTo(3).map(() => upTo(MOST_ITEMS).map(() => random.next()));
const plane = (a, b) => Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2);

const DISTANCES = {
  Euclidean: plane,
  "Manhattan in space": (a, b) => Math.abs(x[a] - x[b]) + Math.abs(y[a] - y[b]) + Math.abs(z[a] - z[b]),
  uphill: (a, b) => plane(a, b) + 0.2 * Math.max(0, z[b] - z[a]),
  truncated: (a, b) => Math.floor(30 * plane(a, b)),
  clustered: (a, b) => plane(a, b) + 5 * Math.abs((a % 100) - (b % 100)),
  "all equal": () => 7,
  "mostly infinite": (a, b) => (plane(a, b) < 0.1 ? plane(a, b) : Number.POSITIVE_INFINITY),
};

/** The share of the neighbours of some items that are as near as the true ones. */
function recallOf(distance, itemCount, count, rows) {
  const shares = upTo(40).map((sample) => {
    const item = (sample * 97) % itemCount;
    const row = [...rows.subarray(item * count, (item + 1) * count)];
    const costs = row.map((other) => distance(item, other));
    const others = upTo(itemCount).filter((other) => other !== item);
    const all = Float64Array.from(others, (other) => distance(item, other)).sort();
    expect(new Set([item, -1, ...row]).size).toBe(count + 2);
    expect(costs).toEqual([...Float64Array.from(costs).sort()]);
    return costs.filter((cost) => cost <= all[count - 1]).length / count;
  });
  return shares.reduce((a, b) => a + b) / shares.length;
}

describe.each(Object.entries(DISTANCES))("%s distances", (_, distance) => {
  test("give the exact neighbours of few items", () => {
    expect(recallOf(distance, 60, 9, nearestByFunction(distance, 60, 9))).toBe(1);
  });

  test.each([5, 30])("give nearly all %i neighbours of many items from few calls", (count) => {
    let calls = 0;
    const counted = (a, b) => {
      calls++;
      return distance(a, b);
    };
    const rows = nearestByFunction(counted, MOST_ITEMS, count);
    expect(recallOf(distance, MOST_ITEMS, count, rows)).toBeGreaterThan(0.95);
    expect(calls).toBeLessThan(MOST_ITEMS ** 2 / 5);
  });
});

test("distances without locality are compared in full", () => {
  const scrambled = (a, b) => (1e6 * x[a] * y[b]) % 1;
  expect(recallOf(scrambled, 2100, 5, nearestByFunction(scrambled, 2100, 5))).toBe(1);
});

test("keys are put in ascending order, and ties stay in theirs", () => {
  const keys = [
    0,
    -0,
    0,
    Number.MAX_VALUE,
    -1e300,
    ...x.map((value, index) => (index % 2 ? value - 0.5 : Math.round(9 * value - 4))),
  ];
  expect([...ascendingOrder(Float64Array.from(keys))]).toEqual(
    upTo(keys.length).sort((a, b) => keys[a] - keys[b]),
  );
});
