/** Random programs of tasks under a mix of rules. All hold when the tasks run in their order, one after another. */
import type { Random } from "../../../runtime/solver/core/random.ts";

/** In the planted plan, task i starts at 40 * i + 10 on machine i % 3. */
const PRELUDE = `
  H = 40 * n + 60; M = 3;
  d[i in 0...n] = 2 + (i * 7 + seed) % 9;
  need[i in 0...n] = 1 + (i * 5 + seed) % 4;
  gap[a in 0...n][b in 0...n] = (a * 3 + b * 5 + seed) % 6;
  isOpen[u in 0...H + 40] = u % 40 >= 5;
  rate[u in 0...H + 40] = u % 40 < 5 ? 0 : 1 + floor(u / 7) % 2;
  t[i in 0...n] <- interval(0, H);`;

export const LENGTHS = {
  fixed: "for [i in 0...n] constraint length(t[i]) == d[i];",
  free: "for [i in 0...n] { constraint length(t[i]) >= d[i]; constraint length(t[i]) <= d[i] + 3; }",
  "by start": "for [i in 0...n] constraint length(t[i]) == d[i] + (start(t[i]) % 40 < 20 ? 3 : 0);",
  "by a table": "for [i in 0...n] constraint length(t[i]) == d[i] + rate[start(t[i])];",
  "at a rate": "for [i in 0...n] constraint sum(t[i], u => rate[u]) >= d[i];",
  "by mode": "for [i in 0...n] { local fast <- bool(); constraint length(t[i]) == d[i] + 4 - 3 * fast; }",
  shared: "for [i in 0...n : i % 2 == 0] constraint length(t[i]) + length(t[(i + 1) % n]) == 2 * d[i];",
};

export const RESOURCES = {
  "one list": `local q <- list(n); constraint count(q) == n;
    constraint and(1...n, p => end(t[q[p - 1]]) + gap[q[p - 1]][q[p]] <= start(t[q[p]]));`,
  machines: `local q[m in 0...M] <- list(n); constraint partition(q);
    for [i in 0...n] constraint !contains(q[(i + 1) % M], i);
    for [l in q] constraint and(0...count(l) - 1, p => t[l[p]] < t[l[p + 1]]);
    for [l in q] constraint and(l, i => end(t[i]) <= 42 || start(t[i]) >= 48);`,
  "by position": `local q <- list(n); constraint count(q) == n;
    for [p in 1...n] constraint t[q[p - 1]] < t[q[p]];`,
  "by index": `local q <- list(n); constraint count(q) == n;
    for [a in 0...n][b in 0...n : a != b] constraint indexOf(q, a) > indexOf(q, b) || t[a] < t[b];`,
  pairs: "for [a in 0...n][b in 0...a : (a + b) % 2 == 0] constraint t[a] < t[b] || t[b] < t[a];",
  "pairs by mode": `local on[i in 0...n] <- int(0, 2);
    for [a in 0...n][b in 0...a] constraint on[a] != on[b] || t[a] < t[b] || t[b] < t[a];`,
  overlaps:
    "for [a in 0...n][b in 0...a] constraint min(end(t[a]), end(t[b])) - max(start(t[a]), start(t[b])) <= 1;",
  crew: "constraint and(0...H, u => sum[i in 0...n](need[i] * contains(t[i], u)) <= 5);",
  "crew for a while":
    "constraint and(30...90, u => sum[i in 0...n](need[i] * contains(t[i], u)) <= 4 + isOpen[u]);",
  "crew at starts":
    "for [j in 0...n] constraint sum[i in 0...n](need[i] * contains(t[i], start(t[j]))) <= 5;",
  "crew at instants": "for [u in 0...60] constraint sum[i in 0...n](need[i] * contains(t[i], u)) <= 5;",
  "crew, squared": "constraint and(0...H, u => pow(sum[i in 0...n](need[i] * contains(t[i], u)), 2) <= 25);",
  stock: `constraint and(0...H, u =>
    sum[i in 0...n : i % 2 == 0](2 * (end(t[i]) <= u)) >= sum[i in 0...n : i % 2 == 1](2 * (start(t[i]) <= u)));`,
};

export const RULES = {
  precedences: "for [i in 3...n] constraint t[i - 3] < t[i];",
  "maximum lags": `for [i in 1...n : i % 3 > 0] {
    constraint t[i - 1] < t[i]; constraint start(t[i]) <= start(t[i - 1]) + 45; }`,
  "fixed lags": "for [i in 1...n : i % 4 == 1] constraint start(t[i]) == start(t[i - 1]) + 40;",
  calendar: "for [i in 0...n] constraint and(t[i], u => isOpen[u]);",
  grid: "for [i in 0...n] constraint start(t[i]) % 5 == 0;",
  deadlines: "for [i in 0...n : i % 3 == 0] constraint end(t[i]) <= 40 * i + 40;",
  "closed days": "for [i in 0...n][k in 1...4] constraint !contains(t[i], 40 * k);",
  span: "constraint length(hull(t[1], t[2])) <= 60;",
};

export const OBJECTIVES = {
  makespan: "minimize max[i in 0...n](end(t[i]));",
  earliness: "minimize sum[i in 0...n](need[i] * abs(end(t[i]) - 9 * i - 20));",
  ranked: "minimize sum[i in 0...n](end(t[i]) > 12 * i); maximize sum[i in 0...n](length(t[i]));",
};

export function plantedTasks(random: Random, count: number): { source: string; kinds: string[] } {
  const parts = [LENGTHS, RESOURCES, RESOURCES, RULES, RULES, OBJECTIVES].map((table) =>
    random.pick(Object.entries(table)),
  );
  const body = parts.map(([, text]) => `{ ${text} }`).join("\n");
  return {
    source: `function model() { n = ${count}; seed = ${random.below(100)}; ${PRELUDE}\n${body}\n}`,
    kinds: parts.map(([kind]) => kind),
  };
}
