import { expect, test } from "@jest/globals";
import { Evaluator } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { describeScheduling, recogniseScheduling } from "../../runtime/solver/structure/scheduling/index.ts";
import { runFile } from "../support/run.ts";
import { upTo } from "./support/assignments.ts";
import {
  APART,
  INTERVALS,
  INTS,
  MAKESPAN,
  MODES,
  OPTIONAL,
  PAIRS,
  QUEUE,
  solutionOf,
  TARDINESS,
  timetable,
} from "./support/timetables.ts";

/** Places tasks in a random order and random modes, each as early as the description allows. */
function randomSchedule({ tasks, precedences, machines, resources }, random) {
  const pick = (items) => items[random.below(items.length)];
  const modes = Int32Array.from(tasks, (task) =>
    pick([...task.modes.keys(), ...(task.isOptional ? [-1] : [])]),
  );
  const starts = new Float64Array(tasks.length);
  const sequences = machines.map(() => []);
  const loads = resources.map(() => []);
  const endOf = (task) => starts[task] + tasks[task].modes[modes[task]].duration;
  const capacityAt = ({ changes, capacities }, time) => capacities[changes.findLastIndex((c) => c <= time)];
  const left = new Set(upTo(tasks.length).filter((task) => modes[task] >= 0));
  while (left.size > 0) {
    const task = pick([...left].filter((t) => !precedences.some((p) => p.after === t && left.has(p.before))));
    left.delete(task);
    const { release, deadline, breaks } = tasks[task];
    const { duration, machines: used, demands } = tasks[task].modes[modes[task]];
    let start = Math.max(
      release,
      ...precedences
        .filter(({ before, after }) => after === task && modes[before] >= 0)
        .map(({ before, lag, isFromEnd }) => lag + (isFromEnd ? endOf(before) : starts[before])),
      ...used.map((machine) => {
        const { setup, firstSetup } = machines[machine];
        const last = sequences[machine].at(-1);
        return last === undefined ? (firstSetup?.(task) ?? 0) : endOf(last) + (setup?.(last, task) ?? 0);
      }),
    );
    const isBlocked = (time) =>
      breaks.some(([from, to]) => from <= time && time < to) ||
      demands.some(
        ({ resource: r, amount }) => (loads[r][time] ?? 0) + amount > capacityAt(resources[r], time),
      );
    while (start + duration <= deadline && upTo(duration).some((k) => isBlocked(start + k))) start++;
    if (start + duration > deadline) return undefined;
    starts[task] = start;
    for (const machine of used) sequences[machine].push(task);
    for (const { resource: r, amount } of demands)
      for (const k of upTo(duration)) loads[r][start + k] = (loads[r][start + k] ?? 0) + amount;
  }
  return { modes, starts, sequences };
}

function expectFaithful(problem, scheduling) {
  const random = new Random(1);
  const schedules = upTo(12).flatMap(() => randomSchedule(scheduling, random) ?? []);
  expect(schedules.length).toBeGreaterThan(0);
  for (const schedule of schedules) {
    const assignment = scheduling.assignmentOf(schedule, problem.start);
    const evaluator = new Evaluator(problem.graph);
    for (const [k, decision] of problem.decisions.entries()) evaluator.assign(decision, assignment[k]);
    const recognised = problem.violations.filter((node) => !scheduling.residualViolations.includes(node));
    const keepsDistances = scheduling.distances.every(
      ({ first, second, forward: [ahead], backward: [behind] }) => {
        const gap = schedule.starts[second] - schedule.starts[first];
        return gap >= ahead || -gap >= behind;
      },
    );
    expect(recognised.every((node) => evaluator.valueOf(node) === 0)).toBe(keepsDistances);
    const chosen = scheduling.tasks.map(({ modes }, task) => modes[schedule.modes[task]]);
    const shiftedEnd = ({ task, offset }) =>
      chosen[task] ? schedule.starts[task] + chosen[task].duration + offset : [];
    for (const [rank, { offset, endCosts, startCosts, residual }] of scheduling.objectives.entries()) {
      const parts = [
        ...endCosts.map(({ weight, floor, ends }) => weight * Math.max(floor, ...ends.flatMap(shiftedEnd))),
        ...startCosts.map(({ task, at }) =>
          chosen[task] ? at(schedule.modes[task], schedule.starts[task]) : 0,
        ),
        ...chosen.map((mode) => mode?.costs[rank] ?? 0),
        ...residual.map(([node, weight]) => weight * evaluator.valueOf(node)),
      ];
      expect(parts.reduce((a, b) => a + b, offset)).toBeCloseTo(evaluator.valueOf(problem.objectives[rank]));
    }
    const back = scheduling.scheduleOf(assignment);
    expect([back.modes, back.sequences]).toEqual([schedule.modes, schedule.sequences]);
  }
}

function expectRecognised(solution, description) {
  const { problem } = presolve(solution);
  const scheduling = recogniseScheduling(problem);
  expect(scheduling && describeScheduling(scheduling)).toEqual(description);
  if (scheduling) expectFaithful(problem, scheduling);
}

test.each([
  ["jobshop/jobshop", "20 tasks on 4 machines, with 15 precedences"],
  ["jobshop/jobshop-disjunctive", "20 tasks on 4 machines, with 15 precedences"],
  ["fjsp/fjsp", "10 tasks on 3 machines, with 6 precedences, modes"],
  ["fjsp/fjsp-optional", "10 tasks on 3 machines, with 6 precedences, modes"],
  ["setups/setups", "10 tasks on 2 machines, with modes, set-up times"],
  ["setups/setups-pairwise", "10 tasks on 2 machines, with modes, set-up times"],
  ["calendar/calendar", "9 tasks on 1 resource, with 10 precedences, breaks, varying capacity"],
  ["calendar/calendar-days", "9 tasks on 1 resource, with 10 precedences, breaks, varying capacity"],
  ["rcpsp/rcpsp", "12 tasks on 2 resources, with 16 precedences"],
  ["rcpsp/rcpsp-starts", "12 tasks on 2 resources, with 16 precedences"],
])("examples/%s", (name, description) => {
  expectRecognised(
    solutionOf(() => runFile(`examples/${name}.lsp`)),
    description,
  );
});

const CHAIN = "constraint and(1...count(r), p => t[r[p - 1]] < t[r[p]]);";
const SETUPS =
  "constraint and(0...count(r) - 1, p => end(t[r[p]]) + gap[r[p]][r[p + 1]] <= start(t[r[p + 1]]));";
const LISTS = "q[k in K] <- list(N); constraint partition[k in K](q[k]);";
const LOAD = "sum[i in I](need[i] * contains(t[i], u))";
const INT_LOAD = "sum[i in I](s[i] <= u && u < e[i] ? need[i] : 0)";
const REWARDS = "maximize sum[i in I](w[i] * presence(t[i]));";

// What the tasks share and their features, then the model.
test.each([
  [
    "1 machine",
    `${INTS} ${QUEUE} constraint and(1...N, p => s[r[p - 1]] + d[r[p - 1]] <= s[r[p]]); ${TARDINESS}`,
  ],
  ["1 machine", `${INTERVALS} ${QUEUE} for [p in 1...N] constraint t[r[p - 1]] < t[r[p]]; ${MAKESPAN}`],
  [
    "1 machine",
    `${INTERVALS} ${QUEUE} constraint and(1...N, p => t[flip[r[p]]] > t[flip[r[p - 1]]]); ${MAKESPAN}`,
  ],
  ["1 machine", `${INTERVALS} ${PAIRS} constraint t[a] < t[b] || t[b] < t[a]; ${TARDINESS} ${MAKESPAN}`],
  ["1 machine", `${INTS} ${APART} minimize max[i in I](e[i] - due[i]); minimize sum[i in I](w[i] * e[i]);`],
  ["1 machine", `${INTS} ${APART} minimize sum[i in I](e[i] > due[i] ? e[i] - due[i] : 0);`],
  ["1 machine", `${INTS} ${APART} z <- int(0, 2 * H); for [i in I] constraint z >= e[i]; minimize z;`],
  ["1 machine", `${INTS} ${APART} for [i in I] constraint s[i] >= due[i] && e[i] <= 40; ${MAKESPAN}`],
  ["1 machine", `${INTS} ${PAIRS} { y <- bool(); constraint y ? e[a] <= s[b] : e[b] <= s[a]; } ${MAKESPAN}`],
  [
    "1 machine",
    `${INTS} ${PAIRS} { y <- bool(); constraint e[a] <= s[b] + 99 * (1 - y); constraint e[b] <= s[a] + 99 * y; } ${MAKESPAN}`,
  ],
  [
    "1 machine, with 2 precedences",
    `${INTS} ${APART} constraint e[0] + 3 <= s[1] && s[2] <= s[3]; ${MAKESPAN}`,
  ],
  [
    "1 machine, with set-up times",
    `${INTERVALS} ${QUEUE} ${SETUPS} constraint start(t[r[0]]) >= w[r[0]]; ${TARDINESS}`,
  ],
  [
    "1 machine, with set-up times",
    `${INTS} ${QUEUE} constraint and(0...N, p => s[r[p]] >= (p == 0 ? w[r[p]] : e[r[p - 1]] + gap[r[p - 1]][r[p]])); ${MAKESPAN}`,
  ],
  [
    "1 machine, with set-up times",
    `${INTS} ${PAIRS} constraint e[a] + gap[a][b] <= s[b] || e[b] + gap[b][a] <= s[a]; ${MAKESPAN}`,
  ],
  [
    "2 machines",
    `${INTERVALS} ${LISTS} for [r in q] ${CHAIN} for [i in I] constraint !contains(q[1], i); ${MAKESPAN}`,
  ],
  ["2 machines, with modes", `${INTERVALS} ${LISTS} for [r in q] ${CHAIN} ${TARDINESS}`],
  [
    "2 machines, with modes",
    `${INTERVALS} ${LISTS} for [r in q][p in 1...N] constraint p >= count(r) || t[r[p - 1]] < t[r[p]]; ${MAKESPAN}`,
  ],
  [
    "2 machines, with modes, set-up times",
    `${INTERVALS} ${LISTS} for [r in q] { ${SETUPS} constraint count(r) == 0 || start(t[r[0]]) >= w[r[0]]; } ${MAKESPAN}`,
  ],
  [
    "2 machines, with modes",
    `${MODES} ${PAIRS} constraint m[a] != m[b] || t[a] < t[b] || t[b] < t[a]; minimize sum[i in I](e[i] + w[m[i]]);`,
  ],
  [
    "1 machine, with 5 optional tasks",
    `${OPTIONAL} r <- list(N); for [i in I] constraint contains(r, i) == presence(t[i]); ${CHAIN} ${REWARDS}`,
  ],
  [
    "1 machine, with 1 precedence, 5 optional tasks",
    `${OPTIONAL} ${PAIRS} constraint !presence(t[a]) || !presence(t[b]) || t[a] < t[b] || t[b] < t[a];
    constraint !presence(t[0]) || !presence(t[1]) || t[0] < t[1]; ${REWARDS} minimize max[i in I](presence(t[i]) ? e[i] : 0);`,
  ],
  [
    "1 machine, with 5 optional tasks",
    `${INTS} x[i in I] <- bool(); ${PAIRS} constraint !(x[a] && x[b]) || e[a] <= s[b] || e[b] <= s[a]; minimize sum[i in I](x[i] ? e[i] : 9);`,
  ],
  [
    "1 machine, with costs of starts",
    `${INTS} ${APART} minimize max[i in I](e[i]) + sum[i in I](max(0, 9 + due[i] - e[i])) / N / 7;`,
  ],
  ["1 machine, with breaks", `${INTS} ${APART} for [i in I] constraint e[i] <= 6 || s[i] >= 9; ${MAKESPAN}`],
  [
    "1 machine, with breaks",
    `${INTERVALS} ${APART} for [i in I] constraint and(t[i], u => !closed[u]); ${MAKESPAN}`,
  ],
  ["1 machine, with breaks", `${INTERVALS} ${APART} for [i in I] constraint !contains(t[i], 5); ${MAKESPAN}`],
  ["1 resource", `${INTERVALS} constraint and(0...H, u => ${LOAD} <= 4); ${MAKESPAN}`],
  [
    "1 resource",
    `${INTERVALS} constraint and(0...H, u => sum(I, i => need[i] * contains(t[i], u)) <= 4); ${MAKESPAN}`,
  ],
  ["1 resource", `${INTS} z <- max[i in I](e[i]); constraint and(0..z, u => ${INT_LOAD} <= 4); minimize z;`],
  [
    "2 resources",
    `${INTERVALS} for [u in 0...H] constraint ${LOAD} <= 4 && sum[i in I](contains(t[i], u)) <= 2; ${MAKESPAN}`,
  ],
  ["1 resource", `${INTERVALS} for [u in s] constraint ${LOAD} <= 4; ${MAKESPAN}`],
  [
    "1 resource",
    `${INTS} for [a in I] constraint need[a] + sum[i in I : i != a](need[i] * (s[i] <= s[a]) * (s[a] < e[i])) <= 4; ${MAKESPAN}`,
  ],
  [
    "1 resource, with modes",
    `${MODES} constraint and(0...H, u => sum[i in I](need[m[i]] * contains(t[i], u)) <= 4); ${MAKESPAN}`,
  ],
  ["1 resource, with 5 optional tasks", `${OPTIONAL} constraint and(0...H, u => ${LOAD} <= 4); ${REWARDS}`],
  [
    "1 resource, with varying capacity",
    `${INTERVALS} constraint and(0...H, u => ${LOAD} <= cap[u]); ${MAKESPAN}`,
  ],
  [
    "1 resource, with varying capacity",
    `${INTERVALS} for [u in 0...H] constraint ${LOAD} <= cap[u]; ${MAKESPAN}`,
  ],
  [
    "1 resource, with varying capacity",
    `${INTERVALS} c <- stepArray({4, 9, H}, {3, 1, 4}); constraint and(0...H, u => ${LOAD} <= c[u]); ${MAKESPAN}`,
  ],
  [
    "1 machine, with 1 precedence, 1 distance",
    `${INTS} ${APART} constraint e[0] <= s[1] && s[1] <= e[0] + 2; ${MAKESPAN}`,
  ],
  [
    "1 machine, with 1 precedence, 1 distance",
    `${INTS} ${APART} constraint s[0] <= s[1] && s[1] <= s[0]; ${MAKESPAN}`,
  ],
  ["1 machine, with costs of starts", `${INTS} ${APART} minimize sum[i in I](max(0, 9 + due[i] - e[i]));`],
  [
    "1 machine, with 10 distances, set-up times",
    `${INTS} ${PAIRS} constraint e[a] + (b == 4 && a == 0 ? 20 : 0) <= s[b] || e[b] <= s[a]; ${MAKESPAN}`,
  ],
])("%#: on %s", (description, body) => {
  expectRecognised(timetable(body), `5 tasks on ${description}`);
});

test.each([
  ["precedences alone", `${INTS} constraint e[0] <= s[1];`],
  [
    "a chain that skips a position",
    `${INTERVALS} ${QUEUE} constraint and(2...N, p => t[r[p - 1]] < t[r[p]]);`,
  ],
  [
    "a chain that stops early",
    `${INTERVALS} ${QUEUE} for [p in 1...N - 1] constraint t[r[p - 1]] < t[r[p]];`,
  ],
  ["a check at only some starts", `${INTS} u <- s[0]; constraint ${INT_LOAD} <= 4;`],
  ["a check up to one task's end", `${INTERVALS} constraint and(0...e[0], u => ${LOAD} <= 4);`],
])("no machine or resource in %s", (_, body) => {
  expectRecognised(timetable(`${body} ${MAKESPAN}`), undefined);
});
