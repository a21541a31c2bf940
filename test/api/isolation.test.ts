import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Project } from "../support/host.ts";
import { ENDLESS_SEARCH, main, rejection, run } from "./package.ts";

const project = new Project();
const cwd = project.folder;
afterAll(() => project.remove());

/** Options that abort the run when it first calls `callback`. */
function abortingAt(callback) {
  const controller = new AbortController();
  return { cwd, signal: controller.signal, [callback]: () => controller.abort("enough") };
}

const writeThenLoop = (file) => `io.openWrite("${file}").print("kept"); print("ready"); while (true) {}`;

test("aborting a search keeps its best solution, and disturbs no other run", async () => {
  const source = `${ENDLESS_SEARCH} function output() { print(name, " ", lsSolution.status); }`;
  const first = run({ source }, { ...abortingAt("onProgress"), globals: { name: "first" } });
  const [second, events] = [new AbortController(), []];
  let hasFirstEnded = false;
  const onProgress = () => hasFirstEnded && events.push(1) === 2 && second.abort();
  const other = run({ source }, { globals: { name: "second" }, signal: second.signal, onProgress });
  expect(await first).toMatchObject({ aborted: true, status: "FEASIBLE", output: "first FEASIBLE" });
  hasFirstEnded = true;
  expect(await other).toMatchObject({ aborted: true, output: "second FEASIBLE" });
  expect(second.signal.aborted).toBe(true);
});

test.each([
  ["before", main(writeThenLoop("before.txt")).source, 1000],
  [
    "after",
    `use io; ${ENDLESS_SEARCH} function param() { lsIterationLimit = 1; }
     function output() { ${writeThenLoop("after.txt")} }`,
    0.05,
  ],
])(
  "aborting ends an endless loop %s a search, and files keep their text",
  async (name, source, gracePeriod) => {
    expect(await rejection(run({ source }, { ...abortingAt("onOutput"), gracePeriod }))).toBe("enough");
    expect(project.read(`${name}.txt`)).toBe("kept");
  },
);

test("an aborted signal starts nothing, and one aborted at once ends the run", async () => {
  const options = { cwd, signal: AbortSignal.abort("early") };
  expect(await rejection(run(main(`io.openWrite("started.txt");`), options))).toBe("early");
  const controller = new AbortController();
  const running = run(main("while (true) {}"), { signal: controller.signal });
  controller.abort("soon");
  expect(await rejection(running)).toBe("soon");
  expect(existsSync(project.path("started.txt"))).toBe(false);
});

test("a callback that throws ends the run with its error", async () => {
  const error = new Error("mine");
  const onProgress = () => {
    throw error;
  };
  expect(await rejection(run({ source: ENDLESS_SEARCH }, { onProgress }))).toBe(error);
});

test.each(["onProgress", "onOutput", "onLog"])(
  "an async %s that throws ends the run with its error",
  async (name) => {
    const error = new Error("mine");
    const source = `use io; ${ENDLESS_SEARCH} function param() { print("a"); io.stderr.print("b"); }`;
    expect(await rejection(run({ source }, { [name]: () => Promise.reject(error) }))).toBe(error);
  },
);

test("a run waits for its async callbacks, but no longer than the grace period", async () => {
  const onOutput = () => new Promise((_, reject) => setTimeout(reject, 500, "late"));
  expect(await rejection(run(main("print(1);"), { onOutput, gracePeriod: 60 }))).toBe("late");
  const running = run(main("print(1);"), { onOutput: () => running, gracePeriod: 0.01 });
  expect((await running).aborted).toBe(false);
});

test.each([
  ["out-of-memory", "m = {}; while (true) m.add(0.5);", { memoryLimit: 16 }],
  ["stack-overflow", "f = n => f(n + 1) + 1; f(0);", {}],
  ["too-large", `text = "x"; for [0...20] text += text; while (true) print(text);`, {}],
])("%s only rejects, and loses nothing written", async (code, body, options) => {
  const program = main(`io.openWrite("${code}.txt").print("kept"); print("before"); ${body}`);
  const error = await rejection(run(program, { cwd, ...options }));
  expect([error.code, error.result.output.slice(0, 6)]).toEqual([code, "before"]);
  expect(project.read(`${code}.txt`)).toBe("kept");
});

test("a memory limit holds during a search too", async () => {
  const source = `${ENDLESS_SEARCH} function param() { lsTimeBetweenDisplays = 0.01; }
    function display() { m = {}; while (true) m.add("text"); }`;
  expect(await rejection(run({ source }, { memoryLimit: 16 }))).toMatchObject({ code: "out-of-memory" });
});

test("a host is left as it was, hears nothing on its streams, and exits by itself", async () => {
  project.write(
    "linear.lsp",
    `use io;
    function model() {
        x[0...40] <- int(0, 9);
        constraint sum[i in 0...40]((i + 3) * x[i]) <= 500;
        maximize sum[i in 0...40]((i * i % 17) * x[i]);
    }
    function output() { println(io.stdin.eof()); io.stderr.println("aside"); }`,
  );
  const outcome = await project.host(`
    import assert from "node:assert";
    import { existsSync, readdirSync, readFileSync } from "node:fs";
    import { cachedDataVersionTag } from "node:v8";
    const state = () => ({
      listeners: process.eventNames().map((name) => [name, process.listenerCount(name)]),
      globals: Reflect.ownKeys(globalThis),
      errors: [Error.stackTraceLimit, Error.prepareStackTrace],
      process: [process.cwd(), process.exitCode, { ...process.env }],
      flags: cachedDataVersionTag(),
    });
    const listed = (folder) => (existsSync(folder) ? readdirSync(folder).length : 0);
    const resources = () => [listed("/proc/self/fd"), listed("/proc/self/task")];
    // As a preload and \`node --watch\` set them.
    Object.assign(process.env, { NODE_OPTIONS: "--require ./missing.cjs", WATCH_REPORT_DEPENDENCIES: "1" });
    const before = state();
    const { compile, run } = await import("lspc");
    // Node keeps a few descriptors from its first child process on.
    const compiled = await compile("linear.lsp");
    const held = resources();
    let turns = 0;
    const ticking = setInterval(() => turns++, 1);
    const result = await run(compiled, { threads: 2, timeLimit: 20, memoryLimit: 500, cwd: "node_modules" });
    clearInterval(ticking);
    assert.deepStrictEqual([state(), resources()], [before, held]);
    assert.ok(turns > 1 && result.log.includes("aside"));
    console.log(result.status, result.output.trim());
  `);
  expect(outcome).toEqual({ stdout: "OPTIMAL 1\n", stderr: "", status: 0 });
});

test("a program ends with its host, and its files keep their text", async () => {
  const outcome = await project.host(`
    import { run } from "lspc";
    run(${JSON.stringify(main(writeThenLoop("orphan.txt")))}, {
      onOutput: () => process.kill(process.pid, "SIGKILL"),
    });
  `);
  expect(outcome).toEqual({ stdout: "", stderr: "", status: null });
  // The text leaves its buffer only when the process is about to end.
  while (project.read("orphan.txt") === "") await sleep(10);
  expect(project.read("orphan.txt")).toBe("kept");
});
