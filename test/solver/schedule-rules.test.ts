import { expect, test } from "@jest/globals";
import { Random } from "../../runtime/solver/core/random.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { describeScheduling, recogniseScheduling } from "../../runtime/solver/structure/scheduling/index.ts";
import { scheduleSubsolver } from "../../runtime/solver/subsolvers/scheduling/index.ts";
import { enumerateProblem } from "./support/enumerate.ts";
import { runSubsolver } from "./support/solving.ts";
import { MAKESPAN, PAIRS, QUEUE, TARDINESS, timetable } from "./support/timetables.ts";

const TASKS = "t[i in I] <- interval(0, H); s[i in I] <- start(t[i]); e[i in I] <- end(t[i]);";
const CHAIN = "constraint and(1...count(r), p => t[r[p - 1]] < t[r[p]]);";
const SETUPS = "constraint and(1...count(r), p => e[r[p - 1]] + gap[r[p - 1]][r[p]] <= s[r[p]]);";
const FLEET = "q[k in K] <- list(N); constraint partition(q); m[i in I] <- find(q, i);";
const ONE = `${QUEUE} q = {r}; m[i in I] = 0;`;
const CREW = "constraint and(0...H, u => sum[i in I](need[i] * contains(t[i], u)) <= 4);";
const STEPS = "for [i in 1...N : i % 3 > 0]";

/** Running the tasks one after another, in the order of their numbers, satisfies any choice of one from each. */
const MACHINES = {
  list: `${ONE} ${CHAIN}`,
  fleet: `${FLEET} for [r in q] ${CHAIN}`,
  "set-ups": `${FLEET} for [r in q] ${SETUPS}`,
  operators: `${FLEET} for [r in q] ${SETUPS} ${CREW}`,
};
const LENGTHS = {
  fixed: "for [i in I] constraint length(t[i]) == d[i];",
  "by machine": "for [i in I] constraint length(t[i]) == dur[i][m[i]];",
  free: "for [i in I] constraint length(t[i]) >= dur[i][m[i]] && length(t[i]) <= dur[i][m[i]] + 30;",
  "by start": "for [i in I] constraint length(t[i]) == d[i] + (s[i] > 2 ? 1 : 0);",
};
const RULES = {
  "maximum lags": `${STEPS} constraint e[i - 1] <= s[i] && s[i] <= e[i - 1] + 2;`,
  transfers: `${STEPS} constraint e[i - 1] + gap[m[i - 1]][m[i]] <= s[i];`,
  stops: "for [k, r in q] constraint and(r, i => e[i] <= 2 + k || s[i] >= 3 + k);",
  "stops by position": "for [k, r in q] constraint and(0...count(r), p => !closed[s[r[p]] + k]);",
  "kept apart": "constraint s[0] + 4 <= s[2] || s[2] - 1 <= s[0] && m[0] == m[2];",
};
const COSTS = {
  makespan: MAKESPAN,
  "its square": "minimize pow(max[i in I](e[i]), 2);",
  earliness: "minimize sum[i in I](w[i] * max(0, e[i] - due[i]) + max(0, due[i] + 2 - e[i]));",
  squares: "minimize sum[i in I](pow(e[i] - due[i] - 2, 2));",
  "late tasks": `minimize sum[i in I](w[i] * (e[i] > due[i])); ${TARDINESS}`,
};

function drawn(seed, tables = [MACHINES, LENGTHS, RULES, COSTS]) {
  const random = new Random(seed);
  const names = tables.map((table) => random.pick(Object.keys(table)));
  return [names.join(", "), [TASKS, ...names.map((name, k) => tables[k][name])].join("\n"), seed];
}

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const descriptionOf = (given) => describeScheduling(recogniseScheduling(presolve(given).problem));

async function expectPlan(given, options) {
  const { model } = given;
  const result = await runSubsolver(scheduleSubsolver, model, options);
  expect([...model.constraints.keys()].filter((node) => result.solution.valueOf(node) !== 1)).toEqual([]);
  return { ...result, costs: model.objectives.map(({ node }) => result.solution.valueOf(node)) };
}

async function expectOptimum(given, seed) {
  const { objectives } = enumerateProblem(presolve(given).problem);
  const until = ([violation, ...costs]) => violation === 0 && costs.every((cost, k) => cost <= objectives[k]);
  const { costs, bounds } = await expectPlan(given, { iterations: 20_000, seed, until });
  expect(costs).toEqual(objectives);
  expect(bounds[0]).toBeLessThanOrEqual(objectives[0]);
}

test.each(seeds(24).map((seed) => drawn(seed)))(
  "%s: all is recognised, and has a plan",
  async (_, body, seed) => {
    const given = timetable(body, { size: 12, horizon: 150, longest: 3, seed });
    expect(descriptionOf(given)).not.toMatch("other expression");
    await expectPlan(given, { iterations: 600, seed });
  },
);

const { free, ...FIXED_LENGTHS } = LENGTHS;
test.each(seeds(8).map((seed) => drawn(seed, [MACHINES, FIXED_LENGTHS, RULES, COSTS])))(
  "%s: the enumerated optimum is reached",
  (_, body, seed) => expectOptimum(timetable(body, { size: 3, horizon: 12, longest: 2, seed }), seed),
);

/** Jobs of two steps, one on each machine, in either order. */
const SHOP = `${TASKS} J = floor(N / 2); on[k in K][j in 0...J] = 2 * j + (j + k) % 2;`;
const LISTED = `for [k in K] { local r <- list(J); local a <- array[j in 0...J](t[on[k][j]]);
  constraint count(r) == J; constraint and(1...J, p => a[r[p - 1]] < a[r[p]]); }`;
const PAIRED = "for [k in K][a in on[k]][b in on[k] : a < b] constraint t[a] < t[b] || t[b] < t[a];";
const TIED = "for [j in 0...J] constraint e[2 * j] == s[2 * j + 1];";
const BLOCKED = "for [i in I] constraint i % 2 == 0 ? length(t[i]) >= d[i] : length(t[i]) == d[i];";

test.each([
  [
    "no wait",
    `${SHOP} ${LENGTHS.fixed} ${LISTED} ${TIED}`,
    /^12 tasks on 2 machines, with 6 precedences, 6 distances$/,
  ],
  [
    "no wait, by pairs",
    `${SHOP} ${LENGTHS.fixed} ${PAIRED} ${TIED}`,
    /^12 tasks on 2 machines, .* 6 distances$/,
  ],
  [
    "no wait, with operators",
    `${SHOP} ${LENGTHS.fixed} ${LISTED} ${TIED} ${CREW}`,
    /1 resource, .* 6 distances$/,
  ],
  ["blocking", `${SHOP} ${BLOCKED} ${LISTED} ${TIED}`, /^12 tasks on 2 machines, .*blocking$/],
  [
    "no wait, on any machine",
    `${SHOP} ${MACHINES.fleet} ${LENGTHS["by machine"]} ${TIED}`,
    /^12 tasks on 2 machines, with 6 precedences, 6 distances, modes$/,
  ],
  [
    "starts with offsets",
    `J = floor(N / 2); x[j in 0...J] <- int(0, H); s[i in I] <- x[floor(i / 2)] + (i % 2 == 1 ? d[i - 1] : 0);
    e[i in I] <- s[i] + d[i]; ${PAIRS} if ((floor(a / 2) + a) % 2 == (floor(b / 2) + b) % 2)
    constraint e[a] <= s[b] || e[b] <= s[a];`,
    /^6 tasks .*distances(, set-up times)?$/,
  ],
])("a shop with %s", async (_, rules, description) => {
  const body = `${rules} ${MAKESPAN}`;
  for (const seed of seeds(2)) {
    const given = timetable(body, { size: 12, horizon: 150, seed });
    expect(descriptionOf(given)).toMatch(description);
    await expectPlan(given, { iterations: 600, seed });
    await expectOptimum(timetable(body, { size: 4, horizon: 9, longest: 2, seed }), seed);
  }
});

test("a short length that the objective rewards gets a mode for each value", () => {
  const lengths = "for [i in I] constraint length(t[i]) >= 1 && length(t[i]) <= 3;";
  const costs = "minimize 3 * max[i in I](e[i]) - sum[i in I](2 * w[i] * length(t[i]));";
  return expectOptimum(
    timetable(`${TASKS} ${MACHINES.list} ${lengths} ${costs}`, { size: 3, horizon: 8 }),
    0,
  );
});
