import { Evaluator } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { describeRouting, recogniseRouting } from "../../runtime/solver/structure/routing/index.ts";
import { keepsLimit, keepsTiming, totalAlong } from "../../runtime/solver/structure/routing/measures.ts";
import { runFile, runSource } from "../support/run.ts";
import { upTo } from "./support/assignments.ts";
import { problemOf } from "./support/problems.ts";

const program = (body, size = 6) => `
  function legs(r) { return sum(1...count(r), p => d[r[p - 1]][r[p]]); }
  function trip(r) { return legs(r) + (count(r) > 0 ? home[r[0]] + home[r[count(r) - 1]] : 0); }
  function starts(r) {
    return array(0...count(r), (p, t) => max(open[r[p]], p == 0 ? home[r[0]] : t + w[r[p - 1]] + d[r[p - 1]][r[p]]));
  }
  function late(r) { local t <- starts(r); return sum(0...count(r), p => max(0, t[p] - due[r[p]])); }
  function model() {
    N = ${size}; I = 0...N; K = 0...3;
    d[a in I][b in I] = 1 + (7 * a + 3 * b * b) % 11;
    big[a in 0..N][b in 0..N] = 1 + (5 * a * a + 3 * b) % 13;
    cube[k in K][a in I][b in I] = d[a][b] + k * a;
    for [i in I] {
      home[i] = 2 + i; w[i] = 1 + i % 4; change[i] = i % 2 == 0 ? 3 : -2;
      open[i] = 3 * i; due[i] = 22 + 2 * i; x[i] = 1.5 * i; y[i] = i * i % 5;
    }
    ${body}
  }`;

const tour = (body) => `r <- list(N); constraint count(r) == N; ${body}`;
const lists = (body) => `R[k in K] <- list(N); A <- array(R); total <- sum[r in R](trip(r)); ${body}`;
const fleet = (body) => lists(`constraint partition(A); ${body}`);
const each = (rule) => fleet(`for [k, r in R] { local n <- count(r); ${rule} } minimize total;`);
const costing = (cost) =>
  fleet(`for [k, r in R] { local n <- count(r); c[k] <- ${cost}; } minimize sum[k in K](c[k]);`);

const TOUR = "a tour over 6 items";
const PATH = "1 route over 6 items";
const PLAIN = "3 routes over 6 items";
const LIMITED = `${PLAIN}, with 1 limit`;
const TIMED = `${PLAIN}, with time windows`;
const MIXED = `${PLAIN}, with 3 kinds of vehicle`;
const PAIRED = `${PLAIN}, with 1 pair`;
/** A residual that may be undefined also keeps the violation that says so. */
const others = (count) => `${PLAIN}, with ${count} other expression${count === 1 ? "" : "s"}`;

const SPELLINGS = [
  ["a tour closed with %", TOUR, tour("minimize sum(0...N, p => d[r[p]][r[(p + 1) % N]]);")],
  ["a tour read backwards", TOUR, tour("minimize sum[p in I](2 * d[r[(p + 1) % N]][r[p]]);")],
  [
    "coordinates",
    PATH,
    tour("minimize sum(1...N, p => sqrt(pow(x[r[p]] - x[r[p - 1]], 2) + pow(y[r[p]] - y[r[p - 1]], 2)));"),
  ],
  [
    "a path from a depot",
    PATH,
    tour("minimize big[0][r[0] + 1] + sum[p in 1...N](big[r[p - 1] + 1][r[p] + 1]);"),
  ],
  ["precedence", `${PATH}, with 1 pair`, tour("constraint indexOf(r, 4) < indexOf(r, 1); minimize legs(r);")],
  [
    "windows by position",
    `${PATH}, with time windows`,
    tour("t <- starts(r); for [p in I] constraint t[p] <= 22 + due[r[p]]; minimize legs(r);"),
  ],
  [
    "an unrolled tour and more",
    `${TOUR}, with 1 other expression`,
    tour("minimize sum[p in I](d[r[p]][r[(p + 1) % N]]) + d[r[0]][r[3]];"),
  ],
  [
    "orienteering",
    `${PATH}, with 1 limit, 6 optional items`,
    "r <- list(N); constraint trip(r) <= 25; maximize sum(r, i => w[i]);",
  ],
  [
    "a depot chosen in the index",
    PLAIN,
    costing("sum(0..n, p => big[p == 0 ? 0 : r[p - 1] + 1][p == n ? 0 : r[p] + 1])"),
  ],
  ["unrolled routes", PLAIN, costing("sum[p in 1...N](p < n ? d[r[p - 1]][r[p]] : 0)")],
  ["a plain array of legs", PLAIN, costing("sum(array(1...n, p => d[r[p - 1]][r[p]]))")],
  ["a cost per stop", PLAIN, costing("trip(r) + 2.5 * n + (n > 0 ? 7 : 1)")],
  ["rates and fixed costs", MIXED, costing("(1.5 + k) * trip(r) + 10 * k * (n > 0)")],
  [
    "a matrix and a depot each",
    MIXED,
    costing("sum(1...n, p => cube[k][r[p - 1]][r[p]]) + (n > 0 ? d[k][r[0]] : 0)"),
  ],
  [
    "vehicles first, rounded distance",
    PLAIN,
    fleet("minimize sum[r in R](count(r) > 0); minimize round(0.37 * total) / 10;"),
  ],
  ["a cost by find", MIXED, fleet("minimize total + sum[i in I](d[i][find(A, i)]);")],
  ["a load over items", LIMITED, each("constraint sum(r, i => 0.5 * w[i]) <= 3.2;")],
  ["a load by contains", LIMITED, each("constraint 6 >= sum[i in I](w[i] * contains(r, i));")],
  ["a count", LIMITED, each("constraint n <= 3;")],
  ["a duration", LIMITED, each("constraint trip(r) + sum(r, i => w[i]) <= 36;")],
  ["capacities", `${MIXED}, 1 limit`, each("constraint sum(r, i => w[i]) <= 4 + 2 * k;")],
  [
    "a running load",
    LIMITED,
    each(
      "local q <- array(0...n, (p, b) => b + change[r[p]], 2); constraint and(0...n, p => q[p] <= 6); constraint and(0...n, p => q[p] >= 0);",
    ),
  ],
  ["lateness of 0", TIMED, fleet("constraint sum[r in R](late(r)) == 0; minimize total;")],
  ["lateness first", TIMED, fleet("minimize sum[r in R](late(r)); minimize total;")],
  [
    "lateness by a choice",
    TIMED,
    fleet(
      "minimize sum[r in R](sum(0...count(r), p => starts(r)[p] > due[r[p]] ? starts(r)[p] - due[r[p]] : 0)); minimize total;",
    ),
  ],
  ["heavy lateness", TIMED, fleet("minimize total + 1000 * sum[r in R](late(r));")],
  ["overload first", LIMITED, fleet("minimize sum[r in R](max(0, sum(r, i => w[i]) - 6)); minimize total;")],
  ["a return to the depot", TIMED, each("constraint n == 0 || starts(r)[n - 1] + home[r[n - 1]] <= 30;")],
  [
    "ends",
    TIMED,
    each(
      "local t <- array(0...n, (p, b) => w[r[p]] + max(open[r[p]], p == 0 ? 1.5 : b + 0.9 * d[r[p - 1]][r[p]])); constraint and(0...n, p => t[p] <= due[r[p]]);",
    ),
  ],
  [
    "arrivals",
    TIMED,
    each(
      "local t <- array(0...n, (p, b) => p == 0 ? home[r[0]] : max(b, open[r[p - 1]]) + d[r[p - 1]][r[p]]); constraint and(0...n, p => t[p] <= due[r[p]]);",
    ),
  ],
  [
    "forbidden vehicles",
    MIXED,
    fleet("constraint !contains(R[0], 1); constraint find(A, 2) != 1; minimize total;"),
  ],
  ["skills", MIXED, each("constraint and(r, i => w[i] != k + 2);")],
  [
    "sums of contains",
    PLAIN,
    lists("for [i in I] constraint sum[r in R](contains(r, i)) == 1; minimize total;"),
  ],
  ["cover and disjoint", PLAIN, lists("constraint cover(A); constraint disjoint(A); minimize total;")],
  [
    "penalties",
    `${PLAIN}, with 5 optional items`,
    lists(
      "constraint disjoint(A); constraint find(A, 0) >= 0; minimize total + sum[i in I](9 * w[i] * !or[r in R](contains(r, i)));",
    ),
  ],
  [
    "a list of unserved",
    "2 routes over 6 items, with 5 optional items",
    fleet("constraint !contains(R[2], 3); minimize trip(R[0]) + trip(R[1]) + sum(R[2], i => 9 * w[i]);"),
  ],
  [
    "a guarded pair",
    PAIRED,
    each(
      "constraint contains(r, 4) == contains(r, 1); constraint !contains(r, 4) || indexOf(r, 4) < indexOf(r, 1);",
    ),
  ],
  [
    "a pair by find",
    PAIRED,
    fleet(
      "constraint find(A, 4) == find(A, 1); constraint indexOf(A[find(A, 4)], 4) < indexOf(A[find(A, 1)], 1); minimize total;",
    ),
  ],
  [
    "a pair by numbers",
    PAIRED,
    fleet(
      "constraint sum[k in K](k * contains(R[k], 0)) == sum[k in K](k * contains(R[k], 5)); minimize total;",
    ),
  ],
  ["a weight by position", others(4), costing("trip(r) + sum(0...n, p => p * w[r[p]])")],
  ["a charge at one length", others(3), costing("trip(r) + 4 * (n == 6)")],
  ["light lateness", others(4), fleet("minimize total + 2 * sum[r in R](late(r));")],
  ["lateness second", others(4), fleet("minimize total; minimize sum[r in R](late(r));")],
  [
    "windows but for the first",
    others(3),
    each("local t <- starts(r); constraint and(1...n, p => t[p] <= due[r[p]]);"),
  ],
  [
    "a pair on one list only",
    others(1),
    fleet("constraint contains(R[0], 1) == contains(R[0], 2); minimize total;"),
  ],
  ["a gap between a pair", others(3), each("constraint indexOf(r, 1) <= indexOf(r, 2) + 1;")],
  ["no empty route", others(3), each("constraint n >= 1;")],
  ["the longest route", others(2), fleet("minimize total + max[r in R](trip(r));")],
];

function keepsRules({ vehicles, isOptional, pairs }, routes) {
  const served = new Set(routes.flat());
  const keepsPair = ({ first, second, isOrdered }) =>
    routes.every((route) => {
      const [a, b] = [route.indexOf(first), route.indexOf(second)];
      return a < 0 === b < 0 && (!isOrdered || a <= b);
    });
  const keepsOwn = ({ limits, timing, allowed }, index) =>
    limits.every((limit) => keepsLimit(limit, routes[index])) &&
    (!timing || keepsTiming(timing, routes[index])) &&
    routes[index].every((item) => allowed?.[item] !== 0);
  return (
    isOptional.every((flag, item) => flag || served.has(item)) &&
    pairs.every(keepsPair) &&
    vehicles.every(keepsOwn)
  );
}

/** Compares the routing and its residual with the problem on random routes, and counts the feasible ones. */
function countAgreements(problem, routing) {
  const { vehicles, unservedCollection, residual, isSoftened } = routing;
  const random = new Random(1);
  const evaluator = new Evaluator(problem.graph);
  const areMet = (violations) => violations.every((violation) => evaluator.valueOf(violation) === 0);
  let feasible = 0;
  for (let trial = 0; trial < 60; trial++) {
    const routes = vehicles.map(() => []);
    const unserved = [];
    const places = routing.isOptional.includes(1) ? [...routes, unserved] : routes;
    for (const item of random.shuffle(upTo(routing.itemCount)))
      (trial === 0 ? places[0] : random.pick(places)).push(item);
    for (const [index, { list }] of vehicles.entries()) evaluator.assign(list, routes[index]);
    if (unservedCollection !== undefined) evaluator.assign(unservedCollection, unserved);
    const excesses = problem.objectives.map((objective, rank) => {
      let total = routing.offsets[rank];
      for (const [index, { costs }] of vehicles.entries())
        if (costs[rank]) total += totalAlong(costs[rank], routes[index], routing.isCycle);
      for (const [node, weight] of residual.terms[rank]) total += weight * evaluator.valueOf(node);
      return evaluator.valueOf(objective) - routing.finishes[rank](total);
    });
    for (const [rank, excess] of excesses.entries()) if (!isSoftened[rank]) expect(excess).toBeCloseTo(0, 8);
    const isFeasible = areMet(problem.violations) && excesses.every((excess) => Math.abs(excess) < 1e-8);
    expect(keepsRules(routing, routes) && areMet(residual.violations)).toBe(isFeasible);
    feasible += Number(isFeasible);
  }
  return feasible;
}

const routingOf = (body, size) => recogniseRouting(problemOf(() => runSource(program(body, size))));

test.each(SPELLINGS)("%s", (_, description, body) => {
  const problem = problemOf(() => runSource(program(body)));
  const routing = recogniseRouting(problem);
  expect(routing && describeRouting(routing)).toBe(description);
  expect(countAgreements(problem, routing)).toBeGreaterThan(0);
});

test.each([
  "tsp/tsp",
  "tsp/tsp-unrolled",
  "cvrp/cvrp",
  "cvrp/cvrp-folded",
  "vrptw/vrptw",
  "vrptw/vrptw-lateness",
  "pickup/pickup",
  "pickup/pickup-find",
  "prizes/prizes",
  "prizes/prizes-unserved",
])("the example %s leaves no residual", (name) => {
  const { residual } = recogniseRouting(problemOf(() => runFile(`examples/${name}.lsp`)));
  expect([...residual.violations, ...residual.terms.flat(), ...residual.decisions]).toEqual([]);
});

test.each(["qap/qap", "flowshop/flowshop", "binpacking/binpacking-lists", "fjsp/fjsp", "carseq/carseq-list"])(
  "%s is no routing",
  (name) => {
    expect(recogniseRouting(problemOf(() => runFile(`examples/${name}.lsp`)))).toBeUndefined();
  },
);

test("lists that may share an item are no fleet", () => {
  expect(routingOf(lists("constraint cover(A); minimize total;"))).toBeUndefined();
});

test("a rule that only long routes meet is not missed", () => {
  const { vehicles, residual } = routingOf(
    fleet(
      "for [r in R] { constraint count(r) <= 8; constraint count(r) != 50; } minimize total + sum[r in R](count(r) > 40);",
    ),
    130,
  );
  expect(vehicles[0].limits.map(({ most }) => most)).toEqual([8]);
  expect([residual.violations.length, residual.terms[0].length]).toEqual([3, 3]);
});

test("alike vehicles share their sums, which read the model's table in place", () => {
  const problem = problemOf(() =>
    runSource(program(costing("sum(1...n, p => big[r[p - 1] + 1][r[p] + 1])"))),
  );
  const [a, b] = recogniseRouting(problem).vehicles;
  expect(a.costs[0]).toBe(b.costs[0]);
  expect(a.costs[0].arcs).toMatchObject({ offset: 8, stride: 7 });
  expect(problem.graph.tables.some(({ values }) => values === a.costs[0].arcs.values)).toBe(true);
});
