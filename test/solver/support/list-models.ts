import { Random } from "../../../runtime/solver/core/random.ts";
import { runSource } from "../../support/run.ts";
import { modelOf } from "./problems.ts";

/** Expressions of one list `r`, the `k`th, with `n` items. Each reads the list in another way. */
export const ROUTE_TERMS = [
  "sum(1...n, p => d[r[p - 1]][r[p]])",
  "sum(0...n - 1, p => d[r[p]][r[p + 1]] * (p + 1))",
  "sum(0...n, p => d[r[p]][r[(p + 1) % n]])",
  "sum(0..n, p => big[p == 0 ? 0 : r[p - 1] + 1][p == n ? 0 : r[p] + 1])",
  "sum(0...n, p => w[r[n - 1 - p]] * p)",
  "sum(r, a => sum(r, b => d[a][b]))",
  "(n > 0 ? max(r, a => w[a]) - min(0...n, p => due[r[p]]) : 0)",
  "sum(0...n, p => max(0, clock[p] - due[r[p]]))",
  "sum(1...n, p => clock[p] - clock[p - 1])",
  "sum(0...n - 1, p => clock[p + 1] % 3)",
  "sum(clock, t => t / 7)",
  "(n > 0 ? clock[n - 1] - leave[k] : 0)",
  "sum(0...n, p => (sum(r, a => w[a]) - carried[p]) * 0.25)",
  "sum(array(1...n, (p, t) => t + carried[p - 1], 2), t => t)",
  "sum(r, a => wait[a] * w[a])",
  "sum(0...n, p => wait[p])",
  "sum(r, a => wait[(a + 1) % N])",
  "sum(r, a => contains(r, (a + 1) % N) + indexOf(r, w[a] % N))",
  "count(distinct(r, a => w[a] % 3))",
  "5 * (n > 0) + 3 * contains(r, k)",
  "or(0...n, p => r[p] == p) + and(1...n, p => r[p - 1] < r[p])",
  "sum(0...3, s => sum(r, a => w[a] % 3 == s) > 1)",
  "(n > 1 ? d[r[0]][r[1]] : 4)",
  "sum(0...n, p => slow[floor(carried[p] / 5) % 2][p == 0 ? 0 : r[p - 1]][r[p]])",
];

const SHARING = [
  "constraint partition(routes);",
  "constraint disjoint(routes); reward <- 9 * sum[k in K](count(routes[k]));",
  "constraint cover(routes);",
  "constraint partition(routes); constraint routes[0][0] == 2; constraint count(routes[1]) >= 1;",
  "constraint partition(routes); constraint find(routes, 0) == find(routes, 1); constraint find(routes, 2) != find(routes, 3);",
  "constraint disjoint(routes); constraint contains(routes, 0) + contains(routes, 1) == 1;",
  "for [k in K] constraint count(routes[k]) == N;",
];

const TOTALS = [
  "minimize sum[k in K](cost[k]) - reward;",
  "minimize max[k in K](cost[k]); minimize sum[k in K](other[k]) - reward;",
  "minimize round((sum[k in K](cost[k]) - reward) / 3); maximize min[k in K](other[k]);",
  "minimize sum[k in K](count(routes[k]) > 0); minimize sum[k in K](cost[k] * (1 + (other[0] > 9)));",
  "for [k in K] constraint other[k] <= 40; minimize sum[k in K](cost[k]) - reward;",
];

export function listModel({ items, lists, cost, other = "0", sharing = SHARING[0], total = TOTALS[0] }) {
  return modelOf(() =>
    runSource(`
    function model() {
      N = ${items}; I = 0...N; K = 0...${lists}; reward <- 0;
      d[a in I][b in I] = 1 + (7 * a + 3 * b * b + a * b) % 11;
      big[a in 0..N][b in 0..N] = 1 + (5 * a * a + 3 * b + a * b) % 13;
      slow[s in 0...2][a in I][b in I] = d[a][b] * (1 + s);
      for [a in I] { w[a] = 1 + (a * 5) % 7; due[a] = 4 + (a * 11) % 17; }
      wait[a in I] <- int(0, 6); leave[k in K] <- int(0, 9); routes[k in K] <- list(N);
      ${sharing}
      for [k in K] {
        local r <- routes[k]; local n <- count(r);
        local carried <- array(r, (a, before) => before + w[a], 0);
        local clock <- array(0...n, (p, t) => max(due[r[p]] - 4, p == 0 ? leave[k] : t + d[r[p - 1]][r[p]]) + wait[r[p]]);
        cost[k] <- ${cost}; other[k] <- ${other};
      }
      ${total}
    }`),
  );
}

export function randomListModel(seed) {
  const random = new Random(seed);
  const terms = () => [0, 1].map(() => random.pick(ROUTE_TERMS)).join(" + ");
  const [sharing, total] = [random.pick(SHARING), random.pick(TOTALS)];
  return listModel({
    items: 5 + random.below(8),
    lists: 2 + random.below(2),
    cost: terms(),
    other: terms(),
    sharing,
    total,
  });
}
