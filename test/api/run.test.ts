import { SourceMap } from "node:module";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { lspc } from "../support/command.ts";
import { Scratch } from "../support/scratch.ts";
import { compile, main, rejection, run } from "./package.ts";

const scratch = new Scratch();
afterAll(() => scratch.remove());

scratch.write("prices.lsp", "function of(amount) {\n    return rate * amount;\n}\n");
const FILE = scratch.write(
  "model.lsp",
  `use prices;
function model() {
    prices.rate = rate;
    x <- int(0, n);
    order <- list(2);
    task <- interval(3, 5);
    constraint order[0] == 1 && count(order) == 2 && length(task) == 2;
    maximize prices.of(x);
}
function output() {
    println("x is ", x.value);
    plan = {x: x, order: order.value, task: task.value};
    if (isFaulty != nil) prices.of("text");
}
`,
);

/** Tells apart what `toEqual` does not, and does not mind that the values come from another realm. */
const shown = (value) => inspect(value, { depth: 9, breakLength: Number.POSITIVE_INFINITY, compact: 9 });

test("a search gives what --json writes, with its output, its log and its progress", async () => {
  const events = [];
  const result = await run(pathToFileURL(FILE), {
    globals: { n: 9, rate: 3, lsIterationLimit: 20_000 },
    args: ["n=5"],
    read: ["plan"],
    seed: 1,
    threads: 1,
    onProgress: (progress) => events.push(progress),
  });
  const words = ["n=5", "rate=3", "lsIterationLimit=20000", "--seed=1", "--threads=1"];
  lspc([FILE, ...words, "--json", scratch.path("result.json")]);
  const { status, objectives, values } = JSON.parse(scratch.read("result.json"));
  expect(result).toEqual({
    ...{ status, objectives, values, iterations: expect.any(Number), seconds: expect.any(Number) },
    globals: { plan: { x: 5, order: [1, 0], task: { start: 3, end: 5 } } },
    output: "x is 5\n",
    log: expect.stringMatching(/15/),
    aborted: false,
  });
  expect(events.at(-1)).toMatchObject({ status, objectives });
});

test("data keeps its types on the way in", async () => {
  const row = [1];
  const globals = {
    scalars: [4, 0.5, -0, 2 ** 53, 7n, 2n ** 62n, true, "é\n"],
    floats: new Float64Array([4]),
    ints: [new Uint8Array([1, 2, 3]).subarray(1), new BigInt64Array([5n])],
    gaps: [1, null, undefined, 2],
    record: JSON.parse(`{ "1": "text key", "__proto__": 2 }`),
    keyed: new Map([[1n, "int key"]]),
    rows: new Proxy([row, row], {}),
    nothing: null,
  };
  const { output } = await run(
    main(`for [v in scalars] print(typeof v, " ");
      println(1.0 / scalars[2] > 0, " ", scalars[5] + 1, " ", typeof floats[0], " ", ints[0][0] + ints[1][0]);
      rows[0][0] = 8;
      println(gaps.count(), gaps[3], record["1"], record[1], record["__proto__"], keyed[1], rows[1][0], nothing);`),
    { globals },
  );
  expect(output).toBe(
    "int double int double int int bool string 1 4611686018427387905 double 7\n22text keynil2int key8nil\n",
  );
  expect(row).toEqual([1]);
});

test("globals come back as plain data", async () => {
  const source = `class Stop { name = "depot"; load; }
    function main(args) {
      all = {{4, 4.0, 9007199254740993, true, "é"}, {}, {1: "a"}, {"__proto__": 1}, new Stop(), 1..3, args};
      backwards[99] = 1;
      for [i in 0...99] backwards[98 - i] = given;
      if (false) unset = 1;
    }`;
  const options = { globals: { given: 2 }, args: ["--seed", "x"], read: ["all", "backwards", "unset"] };
  const { globals, status } = await run({ source }, options);
  expect(shown(globals.all)).toBe(
    "[ [ 4, 4, 9007199254740993n, true, 'é' ], [], Map(1) { 1 => 'a' }, { ['__proto__']: 1 }, " +
      "{ name: 'depot', load: null }, { start: 1, end: 4 }, [ '--seed', 'x' ] ]",
  );
  expect([globals.backwards, globals.unset, status]).toEqual([[...Array(99).fill(2), 1], null, null]);
});

const cycle = { next: [] };
cycle.next.push(cycle);
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ inner }), 1);

test.each([
  [{ orders: [0, { due: new Date() }] }, "orders[1].due is an object of class Date"],
  [{ a: { "b c": () => 1 } }, 'a["b c"] is a function'],
  [{ a: new Map([[2, new Set()]]) }, "a[2] is an object of class Set"],
  [{ a: new Map([[{}, 1]]) }, "a has an object of class Object as a key"],
  [{ a: new Map().set(1, 1).set(1n, 2) }, "a has the key 1 twice"],
  [{ a: new BigUint64Array([2n ** 63n]) }, "a[0] holds 9223372036854775808"],
  [{ cycle }, "cycle.next[0] contains itself"],
  [{ deep: nested(100_000) }, "deep is nested more than 500 deep"],
  [{ "a b": 1 }, '"a b" cannot name a global'],
])("data %# is refused by its path", async (globals, message) => {
  expect(await rejection(run(FILE, { globals }))).toMatchObject({
    name: "LspError",
    code: "invalid-data",
    message: expect.stringContaining(message),
  });
});

test("the deepest data allowed goes there and back", async () => {
  const { globals } = await run(main(""), { globals: { deep: nested(500) }, read: ["deep"] });
  expect(JSON.stringify(globals.deep)).toBe(JSON.stringify(nested(500)));
});

test.each([
  ["x = {a: {main}};", "x.a[0]: it is a function"],
  ["x = {}; x.me = x;", "x.me: it contains itself"],
  ["for [0...100000] x = {x, 1};", "x: it is nested more than 500 deep"],
])("%s cannot be read back", async (body, message) => {
  const error = await rejection(run(main(`print("kept"); ${body}`), { read: ["x"] }));
  expect(error).toMatchObject({ code: "invalid-data", message: expect.stringContaining(message) });
  expect(error.result.output).toBe("kept");
});

test.each([
  [FILE, { timelimit: 1 }, "Unknown option 'timelimit'"],
  [FILE, { timeLimit: "1" }, "'timeLimit' needs a number of seconds, not '1'"],
  [FILE, { threads: 1.5 }, "'threads' needs a whole number"],
  [FILE, { globals: new Map() }, "'globals' needs a plain object"],
  [FILE, null, "must be an object"],
  [FILE, { cwd: "/no/such/folder" }, "there is none at '/no/such/folder'"],
  [FILE, { cwd: FILE }, "'cwd' needs a folder"],
  [FILE, { read: ["plans"] }, "no global 'plans'"],
  [FILE, { globals: { model: 1 } }, "'model' is a function"],
  [undefined, {}, "A program is a path"],
  [{ ok: true, version: "0.0.0" }, {}, "Compile it again"],
])("call %# is wrong", async (program, options, message) => {
  expect(await rejection(run(program, options))).toMatchObject({
    code: "usage",
    message: expect.stringContaining(message),
  });
});

test("compiled code is plain data that maps to its sources, and its errors keep the solution", async () => {
  const compiled = JSON.parse(JSON.stringify(await compile("model.lsp", { cwd: scratch.folder })));
  expect(`${compiled.code}\n`).toBe(lspc(["emit", "model.lsp"], { cwd: scratch.folder }).stdout);
  const before = compiled.code.slice(0, compiled.code.indexOf('"x is "')).split("\n");
  expect(new SourceMap(compiled.map).findEntry(before.length - 1, before.at(-1).length)).toMatchObject({
    originalSource: "model.lsp",
    originalLine: 10,
  });

  const globals = { n: 5, rate: 3, isFaulty: true, lsIterationLimit: 20_000 };
  const error = await rejection(run(compiled, { globals, threads: 1 }));
  expect(error).toMatchObject({
    code: "operand-type",
    position: { file: "prices.lsp", line: 2 },
    lspStack: [
      { name: "prices.of", line: 2 },
      { name: "output", file: "model.lsp", line: 13 },
    ],
  });
  expect(error.result).toMatchObject({ values: { x: 5 }, output: "x is 5\n" });
});

test.each([
  [{ source: `function main() { x = ${"(".repeat(200_000)}; }` }, "nesting-too-deep"],
  ["missing.lsp", "unreadable-file"],
])("bad program %# gives diagnostics, and cannot run", async (source, code) => {
  const compilation = await compile(source);
  expect(compilation).toMatchObject({ ok: false, diagnostics: [{ severity: "error", code }] });
  for (const program of [compilation, source])
    expect(await rejection(run(program))).toMatchObject({ code, position: { line: 1 } });
});
