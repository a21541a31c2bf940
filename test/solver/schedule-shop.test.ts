import { Random } from "../../runtime/solver/core/random.ts";
import { isBetter } from "../../runtime/solver/core/score.ts";
import { boundsOf } from "../../runtime/solver/subsolvers/scheduling/bounds.ts";
import { setupRanges } from "../../runtime/solver/subsolvers/scheduling/core/setups.ts";
import { startShopSearches } from "../../runtime/solver/subsolvers/scheduling/shop/index.ts";
import { Shop } from "../../runtime/solver/subsolvers/scheduling/shop/shop.ts";

const problem = { decisions: [], bounds: {}, hasStart: false };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const mode = (duration, machines, more = {}) => ({ duration, machines, demands: [], costs: [0, 0], ...more });
const task = (modes, more = {}) => ({
  modes,
  release: 0,
  deadline: 1000,
  isOptional: false,
  breaks: [],
  ...more,
});
const makespan = (count) => ({
  offset: 0,
  startCosts: [],
  residual: [],
  endCosts: [{ weight: 1, floor: -Infinity, ends: times(count, (task) => ({ task, offset: 0 })) }],
});
const schedulingOf = (tasks, more = {}) => ({
  tasks,
  precedences: [],
  machines: [{}, {}],
  resources: [],
  objectives: [makespan(tasks.length)],
  distances: [],
  residualViolations: [],
  otherDecisions: [],
  isNarrowed: false,
  assignmentOf: (schedule) => schedule,
  scheduleOf: (schedule) => schedule,
  ...more,
});
const bounds = (scheduling) => boundsOf(problem, scheduling, setupRanges(scheduling));

function randomShop(seed, size) {
  const random = new Random(seed);
  const tasks = times(size, () =>
    task(
      times(1 + random.below(2), () =>
        mode(random.below(8), random.chance(0.1) ? [] : [random.below(2)], { costs: [0, random.below(3)] }),
      ),
      {
        release: random.below(6) - 2,
        deadline: random.chance(0.2) ? 2 * size + random.below(3 * size) : 1000,
      },
    ),
  );
  const precedences = times(size - 2, () => {
    const after = 1 + random.below(size - 1);
    const lag = random.chance(0.3) ? random.below(7) - 3 : 0;
    return { before: random.below(after), after, lag, isFromEnd: random.chance(0.8) };
  });
  const setups = times(size + 1, () => times(size, () => random.below(4)));
  const slow = {
    setup: (before, after) => setups[before][after],
    firstSetup: (first) => setups[size][first],
  };
  const endCosts = times(size, (task) => ({
    weight: 1 + random.below(3),
    floor: 0,
    ends: [{ task, offset: -random.below(10) }],
  }));
  const tardiness = { offset: 0, startCosts: [], residual: [], endCosts };
  const objectives = [[makespan(size)], [tardiness], [makespan(size), tardiness]][seed % 3];
  return schedulingOf(tasks, { precedences, objectives, machines: [{}, seed % 2 ? slow : {}] });
}

/** The earliest start of a task, given those of its predecessors and the task before it on its machine. */
function earliestStart({ tasks, precedences, machines }, { modes, starts }, index, previous) {
  const endOf = (other) => starts[other] + tasks[other].modes[modes[other]].duration;
  const { setup, firstSetup } = machines[tasks[index].modes[modes[index]].machines[0]] ?? {};
  return Math.max(
    tasks[index].release,
    previous === undefined
      ? (firstSetup?.(index) ?? -Infinity)
      : endOf(previous) + (setup?.(previous, index) ?? 0),
    ...precedences
      .filter(({ after }) => after === index)
      .map(({ before, lag, isFromEnd }) => (isFromEnd ? endOf(before) : starts[before]) + lag),
  );
}

function costsOf({ tasks, objectives }, { modes, starts }) {
  const chosen = tasks.map((each, index) => each.modes[modes[index]]);
  const ends = chosen.map(({ duration }, index) => starts[index] + duration);
  const priceOf = (cost) =>
    cost.weight * Math.max(cost.floor, ...cost.ends.map((end) => ends[end.task] + end.offset));
  return [
    Number(tasks.some(({ deadline }, index) => ends[index] > deadline)),
    ...objectives.map(({ endCosts }, rank) =>
      [...endCosts.map(priceOf), ...chosen.map(({ costs }) => costs[rank])].reduce((a, b) => a + b),
    ),
  ];
}

function optimumOf(scheduling) {
  const { tasks, precedences } = scheduling;
  const schedule = { modes: [], starts: [] };
  let best = [Infinity];
  const extend = (left, lasts) => {
    if (left.length === 0 && isBetter(costsOf(scheduling, schedule), best))
      best = costsOf(scheduling, schedule);
    for (const next of left) {
      if (precedences.some(({ before, after }) => after === next && left.includes(before))) continue;
      tasks[next].modes.forEach(({ machines: [machine] }, index) => {
        schedule.modes[next] = index;
        schedule.starts[next] = earliestStart(scheduling, schedule, next, lasts[machine]);
        extend(
          left.filter((other) => other !== next),
          machine === undefined ? lasts : lasts.with(machine, next),
        );
      });
    }
  };
  extend([...tasks.keys()], [undefined, undefined]);
  return best;
}

function search(scheduling, { iterations, goal, checked }) {
  let [done, best] = [0, undefined];
  const isOver = () => done >= iterations || (goal && !isBetter(goal, session.bestCosts));
  const session = {
    random: new Random(1),
    checked,
    progress: Number.NaN,
    bestCosts: times(scheduling.objectives.length + 1, () => Infinity),
    bounds: bounds(scheduling),
    proceed: () => ++done % 20 > 0,
    bestAssignment: () => best,
    offer(costs, take) {
      [session.bestCosts, best] = [costs.slice(), take()];
      return true;
    },
  };
  const searches = startShopSearches(problem, Shop.of(scheduling, setupRanges(scheduling)), session);
  while (!isOver()) for (const each of searches) each.takeTurn();
  return { costs: session.bestCosts, schedule: best };
}

describe("the shop search", () => {
  test("reaches the optimum of tiny shops, which the bound never passes", () => {
    let feasible = 0;
    for (let seed = 0; seed < 60; seed++) {
      const scheduling = randomShop(seed, 5);
      const goal = optimumOf(scheduling);
      if (goal[0] > 0) continue;
      feasible++;
      expect([seed, search(scheduling, { iterations: 20_000, goal }).costs]).toEqual([seed, goal]);
      expect(bounds(scheduling)[0]).toBeLessThanOrEqual(goal[1]);
    }
    expect(feasible).toBeGreaterThan(45);
  });

  test.each(times(6, (seed) => seed))("keeps its longest paths exact in shop %i", (seed) => {
    const scheduling = randomShop(seed, 20);
    const { costs, schedule } = search(scheduling, { iterations: 500, checked: true });
    const previous = new Map(
      schedule.sequences.flatMap((row) => Array.from(row, (each, at) => [each, row[at - 1]])),
    );
    const starts = times(20, (index) => earliestStart(scheduling, schedule, index, previous.get(index)));
    expect([...schedule.starts]).toEqual(starts);
    expect(costs).toEqual(costsOf(scheduling, schedule));
  });

  test.each([
    ["an optional task", task([mode(1, [0])], { isOptional: true })],
    ["two machines at once", task([mode(1, [0, 1])])],
    ["times beyond 32 bits", task([mode(2 ** 40, [0])])],
  ])("leaves %s to the project search", (_, only) => {
    const scheduling = schedulingOf([only]);
    expect(Shop.of(scheduling, setupRanges(scheduling))).toBeUndefined();
  });
});

describe("schedule bounds", () => {
  const pair = [task([mode(3, [0])]), task([mode(4, [0])])];

  test("follow the critical path", () => {
    const precedences = [{ before: 0, after: 1, lag: 2, isFromEnd: true }];
    expect(bounds(schedulingOf(pair, { precedences }))).toEqual([9]);
  });

  test("load a machine from each release on", () => {
    const late = times(2, () => task([mode(5, [0])], { release: 20 }));
    expect(bounds(schedulingOf([...pair, ...late]))).toEqual([30]);
  });

  test("share a load among alternative machines", () => {
    expect(bounds(schedulingOf(times(5, () => task([mode(3, [0]), mode(4, [1])]))))).toEqual([8]);
  });

  test("divide a resource's energy by its greatest capacity", () => {
    const tasks = times(4, () => task([mode(5, [], { demands: [{ resource: 0, amount: 2 }] })]));
    const resources = [{ changes: [-Infinity, 4], capacities: [2, 3] }];
    expect(bounds(schedulingOf(tasks, { resources }))).toEqual([14]);
  });

  test("ignore optional tasks, and machines on which tasks may overlap", () => {
    expect(bounds(schedulingOf([...pair, task([mode(50, [0])], { isOptional: true })]))).toEqual([7]);
    expect(bounds(schedulingOf(pair, { machines: [{ setup: () => -2 }] }))).toEqual([4]);
  });
});
