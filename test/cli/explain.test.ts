import { lspc, node } from "../support/command.ts";
import { textOf } from "../support/report-page.ts";
import { Scratch } from "../support/scratch.ts";

const scratch = new Scratch();
const here = { cwd: scratch.folder };
afterAll(() => scratch.remove());

scratch.write(
  "shop.lsp",
  `function model() {
    task[t in 0...12] <- interval(0, 200);
    order[m in 0...2] <- list(12);
    constraint partition[m in 0...2](order[m]);
    for [t in 0...12] constraint length(task[t]) == 3 + t % 4;
    for [m in 0...2] {
        local seq <- order[m];
        constraint and(0...count(seq) - 1, i => task[seq[i]] < task[seq[i + 1]]);
        if (perTask == nil) constraint and(seq, t => end(task[t]) <= 20 || start(task[t]) >= 20 + count(seq));
    }
    if (perTask != nil) for [t in 0...12] constraint end(task[t]) <= 20 || start(task[t]) >= 25;
    constraint and[t in 0...3](start(task[t + 6]) <= end(task[t]) + end(task[t + 1]));
    makespan <- max[t in 0...12](end(task[t]));
    early <- sum[t in 0...4](max(0, end(task[t + 4]) - end(task[t])));
    minimize makespan + early;
}
function output() { println("solved"); }`,
);

scratch.write(
  "tour.lsp",
  `function model() {
    d[i in 0...12][j in 0...12] = abs(i - j);
    tour <- list(12);
    constraint count(tour) == 12;
    minimize sum(1...12, i => d[tour[i - 1]][tour[i]]) + d[tour[11]][tour[0]];
}`,
);

scratch.write(
  "sack.lsp",
  `function model() {
    x[i in 0...20] <- bool();
    constraint sum[i in 0...20]((3 + i % 7) * x[i]) <= 4;
    maximize sum[i in 0...20]((5 + i) * x[i]);
}`,
);

function explained(...args) {
  const outcome = lspc(["explain", ...args], here);
  expect(outcome).toMatchObject({ stderr: "", status: 0 });
  return outcome.stdout;
}

function explainedSource(source, ...args) {
  scratch.write("model.lsp", source);
  return explained("model.lsp", ...args);
}

/** The line and the subject of each finding under a subsolver, in their order. */
function findingsOf(text, subsolver) {
  const [, block] = new RegExp(`^  ${subsolver}[,:].*\\n((?:    .*\\n)*)`, "m").exec(text);
  return [...block.matchAll(/^ {4}\S+:(\d+):\d+: ([^,\n]*)/gm)].map(
    ([, line, subject]) => `${line}: ${subject}`,
  );
}

describe("explain", () => {
  test("names the lines that a subsolver evaluates slowly, costliest first, and does not search", () => {
    const text = explained("shop.lsp");
    const [costliest, ...others] = findingsOf(text, "scheduling");
    expect(costliest).toBe("9: 2 constraints");
    expect(others.sort()).toEqual(["12: 1 constraint", "14: 4 objective terms"]);
    expect(text).toMatch(/\| if \(perTask == nil\) constraint and\(seq/);
    expect(text).toContain("  mip: lists and sets have no linear form\n");
    expect(text).not.toContain("solved");
  });

  test("leaves out the lines that are recognised", () => {
    const text = explained("shop.lsp", "perTask=1");
    expect(text).toMatch(/scheduling, for 12 tasks on 2 machines, with .*breaks/);
    expect(findingsOf(text, "scheduling").sort()).toEqual(["12: 1 constraint", "14: 4 objective terms"]);
  });

  test("accounts for every subsolver once", () => {
    const [, known] = /The names are (.*)\./.exec(lspc(["tour.lsp", "--solver", "x"], here).stderr);
    const text = explained("tour.lsp");
    const listed = [...text.matchAll(/^ {2}([a-z-]+)[,:]/gm)].map(([, name]) => name);
    expect(listed[0]).toBe("tours");
    expect(listed.sort()).toEqual(known.split(", ").sort());
    expect(text).toContain("  routing: tours suits the model better\n");
    expect(text).not.toContain("tour.lsp");
  });

  test("follows the options of a run", () => {
    const text = explained("tour.lsp", "--solver", "routing");
    expect(text).toMatch(/^ {2}routing, for a tour .*\(100% of the time/m);
    expect(text).toContain("  tours: --solver leaves it out\n");
    expect(explained("sack.lsp", "--threads", "1", "lsIterationLimit=9")).toContain(
      "  mip: it needs a thread",
    );
  });

  test("points at what is not linear, through rounds of presolve and into a module", () => {
    scratch.write("curves.lsp", "function bend(x) {\n    return sqrt(x);\n}");
    const text = explainedSource(`use curves;
function model() {
    x <- float(0, 9); y <- float(0, 9); total <- float(0, 99);
    constraint total == x + 2 * y;
    minimize x - curves.bend(total);
}`);
    expect(text).toMatch(
      /mip: these expressions have no linear form\n +curves.lsp:2:\d+: 1 'sqrt' expression\n/,
    );
  });

  test("hints at a recursive array for a total that starts over", () => {
    const text = explainedSource(`function model() {
    w[i in 0...90] = 1 + i % 5;
    jobs <- list(90);
    done <- array(0...count(jobs), i => sum(0..i, k => w[jobs[k]]));
    maximize sum(0...count(jobs), i => cos(done[i]));
}`);
    expect(text).toMatch(/model.lsp:4:\d+: 1 'array' loop.*\n.*\n +hint: .*\(i, previous\)/);
  });

  test("never calls an external function, and says what it costs", () => {
    const text = explainedSource(`function model() {
    x <- float(0, 9);
    f <- doubleExternalFunction(function(v) { throw "called"; });
    minimize f(x);
}`);
    expect(text).toMatch(/model.lsp:4:\d+: 1 external call.*\n.*\n +hint: The solver cannot see/);
  });

  test("tells of an inconsistency, and of a program without a search", () => {
    const impossible = "function model() { x <- int(0, 3); constraint x > 5; minimize x; }";
    expect(explainedSource(impossible)).toContain("Presolve proves that the constraints cannot hold");
    scratch.write("script.lsp", "function main() {}");
    const outcome = lspc(["explain", "script.lsp"], here);
    expect(outcome).toMatchObject({
      stderr: expect.stringContaining("error[nothing-to-explain]"),
      status: 1,
    });
  });

  test.each([[[]], [["absent.lsp"]], [["shop.lsp", "--json", "out.json"]], [["shop.lsp", "--solver", "x"]]])(
    "refuses the call %j",
    (args) => expect(lspc(["explain", ...args], here)).toMatchObject({ stdout: "", status: 2 }),
  );
});

test("the log and the report name the slow lines, an objective's terms by its statement", () => {
  const { stderr } = lspc(["shop.lsp", "lsIterationLimit=10", "--threads", "1"], here);
  const lines = [...stderr.matchAll(/^ {2}slow: shop.lsp:(\d+):/gm)].map(([, line]) => Number(line));
  expect([lines[0], ...lines.slice(1).sort()]).toEqual([9, 12, 15]);
  lspc(["shop.lsp", "lsIterationLimit=10", "lsVerbosity=0", "--report", "shop.html"], here);
  expect(textOf(scratch.read("shop.html"), "subsolvers")).toMatch(
    /slow way: shop.lsp:9:\d+ ?: 2 constraints/,
  );
});

describe("--solver", () => {
  const subsolversIn = (log) => [...log.matchAll(/^Subsolver: ([a-z-]+)/gm)].map(([, name]) => name);

  test.each([
    ["mip", "1"],
    ["mip", "2"],
    ["knapsack,local-search", "2"],
  ])("%s alone proves the optimum on %s threads", (names, threads) => {
    const { stderr } = lspc(["sack.lsp", "--solver", names, "--threads", threads], here);
    expect(subsolversIn(stderr)).toEqual(names.split(","));
    expect(stderr).toMatch(/^OPTIMAL .*objective 20 /m);
  });

  test("a subsolver takes over from the one that it would yield to", () => {
    const { stderr } = lspc(["tour.lsp", "--solver=routing", "--threads", "1", "lsIterationLimit=500"], here);
    expect(subsolversIn(stderr)).toEqual(["routing"]);
    expect(stderr).toMatch(/^FEASIBLE .*objective 22 /m);
  });

  test("a choice that cannot search the model warns and ends, even without a limit", () => {
    const { stderr, status } = lspc(["sack.lsp", "--solver", "routing"], here);
    expect(stderr).toContain("warning: none of the chosen subsolvers (routing) can search this model.");
    expect(status).toBe(0);
  });

  test("a built program takes it, and lists the names after a wrong one", () => {
    lspc(["build", "sack.lsp", "-o", "out/sack.js"], here);
    expect(subsolversIn(node(["out/sack.js", "--solver", "knapsack"], here).stderr)).toEqual(["knapsack"]);
    expect(node(["out/sack.js", "--solver", "mip,simplex"], here)).toMatchObject({
      stderr: expect.stringMatching(/no subsolver 'simplex'. The names are local-search, .*mip/),
      status: 2,
    });
  });
});

test("local search leads on a permutation with many terms for each position", () => {
  scratch.write(
    "line.lsp",
    `function model() {
      N = 120;
      line <- list(N);
      constraint count(line) == N;
      needs[o in 0...5][car in 0...N] = (car * (o + 3) + floor(car / 7)) % (o + 3) == 0;
      for [o in 0...5][first in 0...N - o - 1]
        excess[o][first] <- max(sum[k in 0..o + 1](needs[o][line[first + k]]) - 1, 0);
      minimize sum[row in excess][e in row](e);
    }`,
  );
  const text = explained("line.lsp");
  expect(Number(/local-search, .*\((\d+)% of the time/.exec(text)[1])).toBeGreaterThan(50);
});

test("the decoder stays in reserve on routes whose many numbers are mostly no times", () => {
  scratch.write(
    "trips.lsp",
    `function model() {
      N = 16;
      d[a in 0..N][b in 0..N] = abs(a - b);
      trips[k in 0...4] <- list(N);
      constraint partition(trips);
      for [k, trip in trips] {
        leaves[k] <- int(0, 500);
        back[k] <- leaves[k];
        for [p in 1...N] {
          back[k] <- back[k] + (p < count(trip) ? d[trip[p - 1] + 1][trip[p] + 1] + int(0, 60) : 0);
        }
        if (k > 0) constraint count(trip) == 0 || leaves[k] >= back[k - 1];
      }
      minimize max[time in back](time);
    }`,
  );
  expect(explained("trips.lsp")).toMatch(/decoder, .*\((under 1|\d)% of the time/);
});
