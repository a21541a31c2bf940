import { interrupts, shareInterrupts } from "../../runtime/host/interrupts.ts";
import { runSource } from "../support/run.ts";

/**
 * Runs a program on a clock that gains `tick` milliseconds at each reading. The solver reads it after each stretch
 * of work, so it counts work, and is the same on every machine.
 */
function runOnFakeClock(source, args, { tick = 25, atMillisecond = (_) => {} } = {}) {
  const { now } = performance;
  let time = 0;
  performance.now = () => {
    time += tick;
    atMillisecond(time);
    return time;
  };
  try {
    // These keep the search on this thread, and so on this clock.
    const outcome = runSource(source, ["lsNbThreads=1", "lsIterationLimit=1000000000", ...args]);
    expect(outcome.error).toBeUndefined();
    return { ...outcome, seconds: time / 1000 };
  } finally {
    performance.now = now;
    shareInterrupts(new SharedArrayBuffer(interrupts.memory.byteLength));
  }
}

const program = (statements, output = "") => `
  function model() { x[0...20] <- int(0, 1000); ${statements} }
  function output() { print(lsSolution.status${output}); }`;

const TERM = "(i * x[0] + x[1]) % 7";
const endless = {
  "a sum over a huge range": `minimize sum(0...2000000000000, i => ${TERM});`,
  "nested sums": `minimize sum(0...9000, i => sum(0...9000, j => sum(0...9000, k => ${TERM} + j * k % 3)));`,
  "a constant sum": "minimize sum(0...2000000000000, i => i % 7) + x[0] * x[1];",
  "a list whose cost takes long to recognise": `
    l <- list(40000); constraint count(l) == 40000;
    minimize sum(0...40000, i => sum(0...40000, j => (l[i] * l[j]) % 11));`,
  "a constraint behind a violated one": `
    constraint x[0] * x[1] == 1009; constraint and(0...2000000000000, i => ${TERM} < 3); minimize sum(x);`,
};

describe.each(Object.keys(endless))("%s", (name) => {
  test("ends with the time limit", () => {
    const { stdout, seconds } = runOnFakeClock(program(endless[name]), ["lsTimeLimit=1"]);
    expect(stdout).toBe("INFEASIBLE");
    expect(seconds).toBeLessThan(2);
  });

  test("ends with Ctrl-C", () => {
    const pressAt = (time) => time === 300 && interrupts.request();
    const { stdout, seconds } = runOnFakeClock(program(endless[name]), [], { atMillisecond: pressAt });
    expect(stdout).toBe("INFEASIBLE");
    expect(seconds).toBeLessThan(1.3);
  });
});

test("a confirmation that is cut short leaves the solution before it", () => {
  // Presolve drops the second branch, so only the reference evaluator pays for it, and only for the better value.
  const statements = `
    y <- bool();
    maximize x[0] >= 0 ? y : sum(0...2000000000000 * y, i => i % 7);`;
  const source = `${program(statements, ', " ", y.value')} function param() { y.value = 0; }`;
  const { stdout, seconds } = runOnFakeClock(source, ["lsTimeLimit=1"]);
  expect(stdout).toBe("FEASIBLE 0");
  expect(seconds).toBeGreaterThan(1.5);
  expect(seconds).toBeLessThan(2);
});

test("a project of 1,000 tasks has its solution confirmed within the limit", () => {
  const source = `
    use random;
    function model() {
      local r = random.create(1);
      p[0...n] = r.next(1, 20);
      t[0...n] <- interval(0, sum(p));
      for [i in 0...n] {
        constraint length(t[i]) == p[i];
        if (i > 20) constraint t[r.next(i)] < t[i];
      }
      makespan <- max[i in 0...n](end(t[i]));
      for [k in 0...4] {
        local u = map[0...n](r.next(0, 8));
        constraint and(0...makespan, s => sum[i in 0...n](u[i] * contains(t[i], s)) <= 30);
      }
      minimize makespan;
    }
    function output() { print(lsSolution.status); }`;
  const { stdout, seconds } = runOnFakeClock(source, ["n=1000", "lsTimeLimit=1"], { tick: 10 });
  expect(stdout).toBe("FEASIBLE");
  expect(seconds).toBeLessThan(2);
});
