import { expect, test } from "@jest/globals";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { scheduleSubsolver } from "../../runtime/solver/subsolvers/scheduling/index.ts";
import { enumerateProblem } from "./support/enumerate.ts";
import { runSubsolver } from "./support/solving.ts";
import {
  APART,
  INTERVALS,
  INTS,
  MAKESPAN,
  MODES,
  PAIRS,
  QUEUE,
  TARDINESS,
  timetable,
} from "./support/timetables.ts";

const STRUCTURES = [
  `${INTS} ${APART}`,
  `${INTERVALS} ${QUEUE} constraint and(1...N, p => e[r[p - 1]] + gap[r[p - 1]][r[p]] - 1 <= s[r[p]]);`,
  `${MODES} ${PAIRS} constraint m[a] != m[b] || t[a] < t[b] || t[b] < t[a];`,
  `${INTERVALS} constraint and(0...H, u => sum[i in I](need[i] * contains(t[i], u)) <= cap[u]);`,
  `${INTS} for [u in s] constraint sum[i in I](s[i] <= u && u < e[i] ? need[i] : 0) <= 3;`,
];
const SIDES = [
  "constraint e[0] <= s[1];",
  "constraint e[0] <= s[2] && s[2] <= e[0] + 1;",
  "constraint (s[0] + s[1]) % 3 == 1;",
  "constraint e[1] <= 2 || s[1] >= 4;",
];
const OBJECTIVES = [MAKESPAN, `${TARDINESS} ${MAKESPAN}`, "minimize sum[i in I](w[i] * abs(e[i] - due[i]));"];

// The three counts share no factor, so the seeds run through different combinations.
test.each(Array.from({ length: 30 }, (_, seed) => seed))(
  "seed %i reaches the enumerated optimum",
  async (seed) => {
    const body = [STRUCTURES, SIDES, OBJECTIVES].map((parts) => parts[seed % parts.length]).join("\n");
    const given = timetable(body, { size: 3, horizon: 9, longest: 2, seed });
    const { model } = given;
    const { objectives } = enumerateProblem(presolve(given).problem);
    const until = ([violation, ...costs]) =>
      violation === 0 && costs.every((cost, k) => cost <= objectives[k]);
    const { solution, bounds, structure } = await runSubsolver(scheduleSubsolver, model, {
      iterations: 20_000,
      seed,
      until,
    });
    expect(structure).toMatch(/^3 tasks/);
    expect([...model.constraints.keys()].filter((node) => solution.valueOf(node) !== 1)).toEqual([]);
    expect(model.objectives.map(({ node }) => solution.valueOf(node))).toEqual(objectives);
    expect(bounds[0]).toBeLessThanOrEqual(objectives[0]);
  },
);
