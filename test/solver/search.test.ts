import { Random } from "../../runtime/solver/core/random.ts";
import { Acceptor } from "../../runtime/solver/search/acceptor.ts";
import { Cycles } from "../../runtime/solver/search/cycles.ts";
import { LocalSearch, Outcome } from "../../runtime/solver/search/local-search.ts";
import { PenaltyWeight } from "../../runtime/solver/search/penalty-weight.ts";
import { RankedScale } from "../../runtime/solver/search/ranked-scale.ts";
import { TemperatureControl } from "../../runtime/solver/search/temperature-control.ts";
import { inTurns, TimeSlicer } from "../../runtime/solver/search/time-slicer.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test("an uphill move passes with the Metropolis probability", () => {
  const acceptor = new Acceptor(new Random(1));
  acceptor.cool(8, 0.5, 0.5);
  expect(acceptor.temperature).toBeCloseTo(2);
  expect(times(20_000, () => acceptor.accepts(3)).filter(Boolean).length / 20_000).toBeCloseTo(
    Math.exp(-1.5),
    1,
  );
  expect([0, -1, Number.NaN, Number.POSITIVE_INFINITY].map((delta) => acceptor.accepts(delta))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test.each([1e-9, 1, 1e12])("temperature control passes the wanted share of deltas of size %d", (size) => {
  const control = new TemperatureControl();
  const acceptor = new Acceptor(new Random(1), 1);
  control.aimAt(0.05);
  const passes = times(20_000, () => acceptor.accepts(control.scaled(size))).filter(Boolean).length;
  expect(passes / 20_000).toBeCloseTo(0.05, 2);
});

test("cycles double without a budget, and end with one", () => {
  const free = new Cycles(10);
  expect(times(70, (step) => step + 1).filter(() => free.advance(1, Number.NaN))).toEqual([10, 30, 70]);
  const limited = new Cycles(10);
  for (let step = 0; step <= 1000; step++) limited.advance(1, step / 1000);
  expect(limited).toMatchObject({ isLast: true, stage: 1 });
});

test("the first cost that differs decides, in units of its own quantile", () => {
  const random = new Random(1);
  const scale = new RankedScale(2, 0.2);
  for (let step = 0; step < 5000; step++) {
    scale.delta([1e6 * random.next(), -5], [0, 0]);
    scale.delta([0, 1e-3 * random.next()], [0, 0]);
  }
  expect(scale.delta([-2e5, 9], [0, 0])).toBeCloseTo(-1, 0);
  expect(scale.delta([0, 2e-4], [0, 0])).toBeCloseTo(1, 0);
  expect(scale.delta([1, 2], [1, 2])).toBe(0);
});

test("a penalty weight settles where the wanted share of adjustments is feasible", () => {
  const weight = new PenaltyWeight(0.75, 0.1);
  weight.startAbove(1e9);
  const feasible = times(2000, () => {
    const isFeasible = weight.value > 40;
    weight.adjust(isFeasible);
    return isFeasible;
  });
  expect(feasible.slice(1000).filter(Boolean).length / 1000).toBeCloseTo(0.75, 2);
  weight.adjust(true, 100);
  expect(weight.value).toBe(100);
  weight.adjust(false, 0, 50);
  expect(weight.value).toBe(50);
});

test("time is shared by weight, however long the turns are", () => {
  const tasks = [
    { turn: 7, weight: 1, time: 0 },
    { turn: 2, weight: 3, time: 0 },
  ];
  const slicer = new TimeSlicer();
  for (const task of tasks) slicer.add(task);
  for (let turn = 0; turn < 2000; turn++) {
    const task = slicer.next();
    task.time += task.turn;
    slicer.charge(task, task.turn, task.weight);
  }
  expect(tasks[1].time / tasks[0].time).toBeCloseTo(3, 1);
});

test("a search that finishes passes its turn on, and gets no other", () => {
  const turns = [];
  const search = (name, goesOn) => ({ takeTurn: () => turns.push(name) > 0 && goesOn, weight: () => 1 });
  const both = inTurns([search("short", false), search("long", true)]);
  both.run();
  both.run();
  expect(turns).toEqual(["short", "long", "long"]);
});

test.each([
  [-1, 1, true, Outcome.Accepted, "delta a, delta b, commit a, commit b"],
  [2, -1, true, Outcome.Rejected, "delta a, delta b, rollback a, rollback b"],
  [-1, Number.NaN, true, Outcome.Rejected, "delta a, delta b, rollback a, rollback b"],
  [4, -9, true, Outcome.Filtered, "delta a, rollback a, rollback b"],
  [4, -9, false, Outcome.Accepted, "delta a, delta b, commit a, commit b"],
  [Number.POSITIVE_INFINITY, 0, false, Outcome.Filtered, "delta a, rollback a, rollback b"],
])(
  "a step with deltas %d and %d, the second expected to gain 3 (filter: %s)",
  (a, b, filters, outcome, expected) => {
    const calls = [];
    const feature = (name, delta) => ({
      maxGain: 3,
      delta() {
        calls.push(`delta ${name}`);
        return delta;
      },
      commit: () => calls.push(`commit ${name}`),
      rollback: () => calls.push(`rollback ${name}`),
    });
    const search = new LocalSearch([feature("a", a), feature("b", b)], new Acceptor(new Random(1), 0));
    expect(search.step({ propose: () => true }, filters)).toBe(outcome);
    expect(calls.join(", ")).toBe(expected);
  },
);
