import { Random } from "../../runtime/solver/core/random.ts";
import { isBetter } from "../../runtime/solver/core/score.ts";
import { takeTurn } from "../../runtime/solver/search/time-slicer.ts";
import { ScheduleEvaluator } from "../../runtime/solver/subsolvers/scheduling/core/evaluator.ts";
import { searchProject } from "../../runtime/solver/subsolvers/scheduling/project/index.ts";
import { TimetableSearch } from "../../runtime/solver/subsolvers/scheduling/timetable/index.ts";

const HORIZON = 9;

/** Every feature of a `Scheduling` at random, with `unit` as the unit of time and `grain` that of amounts. */
function randomScheduling(seed, count, { horizon = HORIZON, unit = 1, grain = 1 } = {}) {
  const random = new Random(seed);
  const some = (length, make) => Array.from({ length }, (_, index) => make(index));
  const time = (limit) => unit * random.below(limit);
  const tasks = some(count, () => ({
    modes: some(random.chance(0.3) ? 2 : 1, () => ({
      duration: random.chance(0.1) ? 0 : unit + time(3),
      machines: [0, 1].filter(() => random.chance(0.3)),
      demands: some(2, (resource) => ({ resource, amount: grain * random.below(4) })),
      costs: [unit * random.below(3), 0],
    })),
    release: time(3),
    deadline: unit * horizon - time(3),
    isOptional: random.chance(0.2),
    breaks: random.chance(0.3) ? [[3 * unit, 4 * unit]] : [],
  }));
  const precedences = some(count - 1, (before) => ({
    before,
    after: before + 1 + random.below(count - before - 1),
    lag: time(2),
    isFromEnd: random.chance(0.6),
  })).filter(() => random.chance(0.5));
  const setups = some(count, () => some(count, () => time(2)));
  const allEnds = some(count, (task) => ({ task, offset: 0 }));
  const tardiness = (task) => ({ weight: 1 + random.below(3), floor: 0, ends: [{ task, offset: -time(5) }] });
  return {
    tasks,
    precedences,
    distances: [],
    machines: [{}, { setup: (a, b) => setups[a][b], firstSetup: (task) => setups[task][task] }],
    resources: [
      { changes: [-Infinity], capacities: [4 * grain] },
      { changes: [-Infinity, 2 * unit, 4 * unit], capacities: [5, 2, 4].map((amount) => amount * grain) },
    ],
    objectives: [
      { offset: 0, residual: [], startCosts: [], endCosts: [{ weight: 1, floor: 0, ends: allEnds }] },
      { offset: 0, residual: [], startCosts: [], endCosts: some(count, tardiness) },
    ],
    residualViolations: [],
    otherDecisions: [],
    assignmentOf: (schedule) => schedule,
    scheduleOf: (schedule) => schedule,
  };
}

/** The costs of a schedule by the definitions alone, or undefined if it breaks a rule. */
function costsOf({ tasks, precedences, machines, resources, objectives }, { modes, starts, sequences }) {
  const present = [...tasks.keys()].filter((task) => modes[task] >= 0);
  const modeOf = (task) => tasks[task].modes[modes[task]];
  const end = (task) => (modes[task] < 0 ? -Infinity : starts[task] + modeOf(task).duration);
  const keepsTimes = ({ release, deadline, breaks, isOptional }, task) =>
    modes[task] < 0
      ? isOptional
      : starts[task] >= release &&
        end(task) <= deadline &&
        breaks.every(([from, to]) => end(task) <= from || starts[task] >= to);
  const keepsPrecedence = ({ before, after, lag, isFromEnd }) =>
    modes[before] < 0 ||
    modes[after] < 0 ||
    starts[after] >= (isFromEnd ? end(before) : starts[before]) + lag;
  const keepsMachine = ({ setup, firstSetup }, machine) =>
    String([...sequences[machine]].sort((a, b) => a - b)) ===
      String(present.filter((task) => modeOf(task).machines.includes(machine))) &&
    [...sequences[machine]].every(
      (task, k, order) =>
        starts[task] >=
        (k > 0 ? end(order[k - 1]) + (setup?.(order[k - 1], task) ?? 0) : (firstSetup?.(task) ?? 0)),
    );
  const keepsResource = ({ changes, capacities }, resource) =>
    [...changes, ...starts].every((time) => {
      const running = present.filter((task) => starts[task] <= time && time < end(task));
      const use = running.reduce((sum, task) => sum + modeOf(task).demands[resource].amount, 0);
      return use <= capacities[changes.findLastIndex((change) => change <= time)] + 1e-9;
    });
  if (!tasks.every(keepsTimes) || !precedences.every(keepsPrecedence)) return undefined;
  if (!machines.every(keepsMachine) || !resources.every(keepsResource)) return undefined;
  const endCost = ({ weight, floor, ends }) =>
    weight * Math.max(floor, ...ends.map(({ task, offset }) => end(task) + offset));
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  return [
    0,
    ...objectives.map(
      ({ endCosts }, rank) =>
        sum(endCosts.map(endCost)) + sum(present.map((task) => modeOf(task).costs[rank])),
    ),
  ];
}

function optimumOf(scheduling) {
  const { tasks, machines } = scheduling;
  const [modes, starts] = [[], []];
  let best = [Infinity, Infinity, Infinity];
  const ordersOf = (items) =>
    items.length === 0
      ? [[]]
      : items
          .filter((first) => items.every((other) => starts[first] <= starts[other]))
          .flatMap((first) =>
            ordersOf(items.filter((other) => other !== first)).map((rest) => [first, ...rest]),
          );
  const visit = (task) => {
    if (task === tasks.length) {
      const [firsts, seconds] = machines.map((_, machine) =>
        ordersOf(
          [...tasks.keys()].filter((each) => tasks[each].modes[modes[each]]?.machines.includes(machine)),
        ),
      );
      for (const sequences of firsts.flatMap((first) => seconds.map((second) => [first, second]))) {
        const costs = costsOf(scheduling, { modes, starts, sequences });
        if (costs && isBetter(costs, best)) best = costs;
      }
      return;
    }
    const { isOptional, release, deadline } = tasks[task];
    for (modes[task] = isOptional ? -1 : 0; modes[task] < tasks[task].modes.length; modes[task]++) {
      const last = modes[task] < 0 ? release : deadline - tasks[task].modes[modes[task]].duration;
      for (starts[task] = release; starts[task] <= last; starts[task]++) visit(task + 1);
    }
  };
  visit(0);
  return best;
}

/** The best costs. Every offered schedule is checked. */
function search(scheduling, iterations, isGenetic = false) {
  let left = iterations;
  let best = {
    modes: new Int32Array(scheduling.tasks.length),
    starts: scheduling.tasks.map(() => 0),
    sequences: [],
  };
  const session = {
    random: new Random(1),
    bestCosts: [Infinity, Infinity, Infinity],
    get progress() {
      return 1 - left / iterations;
    },
    proceed: () => --left > 0,
    bestAssignment: () => best,
    offer(costs, take) {
      best = take();
      session.bestCosts = costs.slice();
      expect(costs).toEqual(costsOf(scheduling, best));
      return true;
    },
  };
  const problem = { decisions: [] };
  const genetic = searchProject(scheduling, new ScheduleEvaluator(problem, scheduling, session), session);
  takeTurn(isGenetic ? genetic : new TimetableSearch(problem, scheduling, session).search(), session);
  return session.bestCosts;
}

test("tiny projects reach the optimum found by enumeration", () => {
  for (let seed = 0; seed < 25; seed++) {
    const scheduling = randomScheduling(seed, 4);
    expect([seed, ...search(scheduling, 1500)]).toEqual([seed, ...optimumOf(scheduling)]);
  }
});

test.each([
  ["small ints", 1],
  ["floats", 0.1],
  ["ints that fill a word", 2 ** 20],
])("larger projects get valid schedules, with %s as amounts", (_, grain) => {
  for (let seed = 0; seed < 4; seed++) {
    for (const isGenetic of [false, true])
      expect(search(randomScheduling(seed, 40, { horizon: 500, grain }), 200, isGenetic)[0]).toBe(0);
  }
});

test("a list too long for insertion sort gets a valid schedule", () => {
  for (const isGenetic of [false, true])
    expect(search(randomScheduling(0, 420, { horizon: 5000 }), 3, isGenetic)[0]).toBe(0);
});

test("the unit of time does not matter", () => {
  const unit = 1e9;
  for (let seed = 0; seed < 5; seed++) {
    const scaled = search(randomScheduling(seed, 5, { horizon: 30, unit }), 1000, true);
    expect(scaled.map((cost) => cost / unit)).toEqual(
      search(randomScheduling(seed, 5, { horizon: 30 }), 1000, true),
    );
  }
});
