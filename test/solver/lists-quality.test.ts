import { expect, test } from "@jest/globals";
import { runFile, runSource } from "../support/run.ts";

const ALONE = ["--solver", "lists", "--threads", "1", "--time-limit", "600"];

function objectivesOf({ stderr, error }) {
  expect(error).toBeUndefined();
  const line = stderr.split("\n").find((each) => /^(FEASIBLE|OPTIMAL) after/.test(each)) ?? stderr;
  return [...line.matchAll(/(?:objective|\|) (-?[\d.]+)/g)].map(([, value]) => Number(value));
}

// The best values are the least that any run, of any length, has reached.
test.each([
  ["periodic", 36, 8903, 8000],
  ["trips", 40, 7440, 15_000],
  ["depots", 36, 8887, 8000],
  ["facilities", 60, 13_849, 3000],
  ["split", 12, 12_136, 15_000],
  ["latency", 40, 94_181, 4000],
  ["traffic", 40, 14_919, 4000],
])("comes within 6%% of the best value on %s", (name, size, best, iterations) => {
  const args = [`size=${size}`, `lsIterationLimit=${iterations}`, ...ALONE];
  const [cost] = objectivesOf(runFile(`test/solver/lists/${name}.lsp`, args));
  expect(cost).toBeLessThan(1.06 * best);
});

test.each([
  ["dial-a-ride", "0 0\n"],
  ["bins-with-conflicts", "at most as many bins as first fit\n"],
])("solves %s", (name, output) => {
  expect(runFile(`test/solver/lists/${name}.hxm`, ["hxIterationLimit=8000", ...ALONE]).stdout).toBe(output);
});

/** Customers stand at 1, 2, 3... on a road from the depot, so the best routes serve four in a row. */
const road = (count, { factor = "1", rule = "", start = "" }) =>
  `
  function model() {
    N = ${count}; K = 0...${count / 4 + 2};
    for [i in 0...N] place[(7 * i) % N] = i + 1;
    d[a in 0...N][b in 0...N] = abs(place[a] - place[b]);
    routes[k in K] <- list(N);
    constraint partition(routes);
    for [k, r in routes] {
      local n <- count(r);
      constraint n <= 4;
      cost[k] <- sum(1...n, p => d[r[p - 1]][r[p]] * ${factor}) + (n > 0 ? place[r[0]] + place[r[n - 1]] : 0);
    }
    ${rule}
    minimize sum[c in cost](c);
  }
  function param() { ${start} }`;
const bestOnRoad = (count) => count * (count / 4 + 1);

test.each([
  ["a cost that depends on the position", { factor: "(1 + 0.000001 * p)" }],
  ["frozen prefixes", { rule: "for [k in 0...9] constraint routes[k][0] == (28 * k) % N;" }],
  ["routes that must be used", { rule: "for [k in 0...9] constraint count(routes[k]) >= 1;" }],
])("comes within 1%% of the optimum with %s", (_, bend) => {
  const [cost] = objectivesOf(runSource(road(60, bend), ["lsIterationLimit=20000", ...ALONE]));
  expect(cost).toBeLessThan(1.01 * bestOnRoad(60));
});

test("repairs a start that overloads one route, and keeps the rest of it", () => {
  const start = "for [i in 0...N] routes[i == 4 ? 0 : floor(i / 4)].value.add((7 * i) % N);";
  const [cost] = objectivesOf(runSource(road(200, { start }), ["lsIterationLimit=100", "--threads", "1"]));
  expect(cost).toBeLessThanOrEqual(bestOnRoad(200) + 20);
});
