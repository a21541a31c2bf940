import fc from "fast-check";
import { Op, Solution } from "../../runtime/model/index.ts";
import { builtinsFor } from "../../runtime/public/intrinsics.ts";
import * as $ from "../../runtime/values/index.ts";

const builtins = builtinsFor();
let workspace: $.Workspace;

function open() {
  workspace = new $.Workspace();
  $.activate(workspace);
}

function close() {
  workspace.solution = new Solution(workspace.model);
  workspace.state = "STOPPED";
}

beforeEach(open);
afterAll(() => $.activate(undefined));

describe("an operator gives the same on plain numbers and in a model", () => {
  const int = fc.integer({ min: -20, max: 20 });
  const number = fc.oneof(
    fc.boolean(),
    int,
    int.map((quarters) => $.float(quarters / 4)),
  );
  const some = (element, minLength) => fc.array(element, { minLength, maxLength: 5 });
  const byName = (names, operands) => names.split(" ").map((name) => [name, builtins[name], operands]);
  const cases = [
    ...byName("abs sqrt exp log cos sin tan ceil floor round", fc.tuple(number)),
    ...byName("sub div dist pow eq neq lt leq gt geq", fc.tuple(number, number)),
    ...byName("sum prod min max", some(number, 1)),
    ...byName("and or xor", some(fc.boolean(), 1)),
    ...byName("not", fc.tuple(fc.boolean())),
    ...byName("mod", fc.tuple(int, int.filter(Boolean))),
    ...byName("iif", fc.tuple(fc.boolean(), int, int)),
    ...[$.add, $.sub, $.mul, $.div, $.eq, $.neq, $.lt, $.leq, $.gt, $.geq].map((infix) => [
      `infix ${infix.name}`,
      infix,
      fc.tuple(number, number),
    ]),
    ["infix mod", $.mod, fc.tuple(int, int.filter(Boolean))],
    ["prefix -", $.neg, fc.tuple(number)],
    ["prefix !", $.not, fc.tuple(fc.boolean())],
  ];

  function decisionLike(value) {
    if (typeof value === "boolean") return builtins.bool();
    return $.isDouble(value) ? builtins.float(-20, 20) : builtins.int(-20, 20);
  }

  test.each(cases)("%s", (_, operator, operands) => {
    const property = fc.property(operands, fc.nat(), (args, choice) => {
      const expected = operator(...args);
      // Where plain arithmetic gives inf or nan, the model's value is undefined instead.
      fc.pre(Number.isFinite($.numberOf(expected)));
      open();
      const isDecision = (position) => position === 0 || (choice >> position) & 1;
      const mixed = args.map((value, position) => (isDecision(position) ? decisionLike(value) : value));
      const expression = operator(...mixed);
      close();
      for (const [position, value] of args.entries()) {
        if (isDecision(position)) $.writeValue(mixed[position], value);
      }
      const actual = $.readValue(expression);
      return $.numberOf(actual) === $.numberOf(expected) && $.isDouble(actual) === $.isDouble(expected);
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });
});

describe("a map as a model array", () => {
  const matrix = (first) =>
    $.mapFrom([0, 1, 2].map((i) => [i + first, $.mapFrom([0, 1, 2].map((j) => [j + first, 10 * i + j]))]));
  const read = (map, x) => $.index($.index(map, x), x);

  test.each([0, 1])("keyed from %d becomes one table, however often it is indexed", (first) => {
    const map = matrix(first);
    for (let use = 0; use < 50; use++) read(map, builtins.int(0, 3));
    expect(workspace.model.graph.tables.map(({ shape }) => shape)).toEqual([[3 + first, 3 + first]]);
  });

  test("is converted afresh after a shared row changes", () => {
    const [first, second] = [matrix(0), matrix(0)];
    second.set(1, first.get(1));
    const x = builtins.int(1, 1);
    const before = [read(first, x), read(second, x)];
    first.get(1).set(1, 99);
    const after = [read(first, x), read(second, x), read(first, x)];
    close();
    expect([...before, ...after].map($.readValue)).toEqual([11, 11, 99, 99, 99]);
    expect(workspace.model.graph.tables).toHaveLength(4);
  });

  test("reads as the map does, whatever its shape", () => {
    const sparse = (element) =>
      fc.array(fc.tuple(fc.nat(3), element), { minLength: 1, maxLength: 6 }).map($.mapFrom);
    const row = fc.oneof(
      { weight: 5, arbitrary: sparse(fc.integer({ min: -5, max: 5 })) },
      fc.constant([]).map(() => $.mapOf([])),
    );
    const property = fc.property(sparse(sparse(row)), (cube) => {
      open();
      const indices = [0, 1, 2].map(() => builtins.int(-1, 4));
      const element = indices.reduce((indexed, x) => $.index(indexed, x), cube);
      close();
      for (let point = 0; point < 216; point++) {
        const keys = [point % 6, Math.floor(point / 6) % 6, Math.floor(point / 36)].map((k) => k - 1);
        for (const [axis, k] of keys.entries()) $.writeValue(indices[axis], k);
        const expected = keys.reduce((indexed, k) => indexed?.get(k), cube) ?? Number.NaN;
        if (!Object.is($.readValue(element), expected)) return false;
      }
      return true;
    });
    fc.assert(property, { seed: 4, numRuns: 100 });
  });

  test("cannot contain itself", () => {
    const map = $.mapOf([]);
    map.add(map);
    expect(() => $.index(map, builtins.bool())).toThrow(expect.objectContaining({ code: "invalid-model" }));
  });
});

describe("size", () => {
  const million = (element) => Array.from({ length: 1_000_000 }, element);

  test("a call takes a million plain arguments", () => {
    const numbers = million((_, i) => i);
    expect($.apply(builtins.sum, numbers)).toBe(499_999_500_000);
    expect($.apply(builtins.max, numbers)).toBe(999_999);
    expect($.apply(builtins.map, numbers).size).toBe(1_000_000);
  });

  test("a node takes a million operands", () => {
    const x = builtins.int(2, 2);
    const operands = million(() => x);
    const nodes = [$.apply(builtins.sum, operands), builtins.count($.apply(builtins.array, operands))];
    close();
    expect(nodes.map($.readValue)).toEqual([2_000_000, 1_000_000]);
  });

  test("a model may be 100,000 deep", () => {
    let total = builtins.bool();
    for (let level = 0; level < 100_000; level++) total = $.add(total, 1);
    close();
    expect($.readValue(total)).toBe(100_000);
  });
});

test("a constraint remembers where, and for which indices, it was stated", () => {
  const x = builtins.bool();
  $.constraint(x, { file: "plan.lsp", line: 12, column: 9, loopVariables: ["day", "site"] }, 3, "north");
  expect(workspace.model.constraints.get(x.node).describe()).toBe('plan.lsp:12:9 [day = 3, site = "north"]');
});

test("the model sees bounds that are declared after a call is built", () => {
  const f = builtins.intExternalFunction((x) => x);
  const { graph } = workspace.model;
  const { node, op } = builtins.call(f, builtins.bool());
  $.setMember($.member(f, "context"), "lowerBound", 0);
  expect(op).toBe(Op.Call);
  expect(graph.externalOf(graph.operand(node, 0)).lowerBound).toBe(0);
});
