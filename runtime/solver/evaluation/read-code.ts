/** Code for the reads that need no copy of their container. Each keeps its own variables under `name`. */
import { Op } from "../../model/index.ts";
import { type Form, type Grid, nestedForm, storeForm } from "./form.ts";
import { Role } from "./roles.ts";

/** A form for a row or a member, an expression for a number, or undefined when there is no such code. */
export function readCode(
  lines: string[],
  name: string,
  op: Op,
  [container, ...others]: readonly Form[],
): Form | string | undefined {
  const keys = others.map(({ value }) => value);
  if (container?.nested) return nestedCode(lines, name, op, container, others);
  if (container?.grid === undefined) return undefined;
  const { grid } = container;
  const orElse = (result: number): string => ifDefined([keys[0], grid.sizes[0]], `${result}`);
  switch (op) {
    case Op.Count:
      return `Math.max(0, ${grid.sizes[0]})`;
    case Op.At:
      if (keys.length < grid.sizes.length) return rowForm(lines, name, container, keys);
      return `${isInside(grid, keys)} ? ${grid.read(offsetOf(grid, keys))} : NaN`;
    case Op.AtOrMinusOne:
      return `${isInside(grid, keys)} ? ${grid.read(offsetOf(grid, keys))} : ${orElse(-1)}`;
    case Op.IndexOf:
    case Op.Contains: {
      if (grid.sizes.length > 1) return undefined;
      const position = positionCode(lines, name, container, keys[0]);
      return op === Op.IndexOf
        ? `${position} >= 0 ? ${position} : ${orElse(-1)}`
        : `${position} >= 0 ? 1 : ${orElse(0)}`;
    }
    case Op.Scalar:
      return others[0].grid && scalarCode(lines, name, grid, others[0].grid);
    case Op.StepAt:
      return others[0].grid && stepCode(lines, name, grid, others[0].grid, keys[1]);
    case Op.Piecewise:
      return others[0].grid && piecewiseCode(lines, name, grid, others[0].grid, keys[1]);
    default:
      return undefined;
  }
}

export const ifDefined = (numbers: readonly string[], result: string): string =>
  `(${numbers.map((number) => `${number} === ${number}`).join(" && ")} ? ${result} : NaN)`;

/** Returns a variable that holds the first position of `key`, or -1. */
export function positionCode(lines: string[], name: string, container: Form, key: string): string {
  const { collection, table } = container;
  const { sizes, read } = container.grid as Grid;
  const position = `${name}position`;
  if (collection) {
    const isItem = `${key} >= 0 && ${key} < ${collection}.domainSize`;
    lines.push(`const ${position} = ${isItem} ? ${collection}.positions[${key} | 0] : -1;`);
  } else if (table) lines.push(`const ${position} = ${sizes[0]} > 0 ? ${table}.positionOf(${key}) : -1;`);
  else {
    lines.push(
      `let ${position} = -1;`,
      loopCode(sizes[0], `if (${read("k")} === ${key}) { ${position} = k; break; }`),
    );
  }
  return position;
}

/** Runs `body` for each `k` below `size`, which may be NaN. */
export const loopCode = (size: string, body: string): string =>
  `if (${size} > 0) { spend(${size}); for (let k = 0; k < ${size}; k++) { ${body} } }`;

const isInside = ({ sizes }: Grid, keys: readonly string[]): string =>
  keys.map((key, axis) => `${key} >= 0 && ${key} < ${sizes[axis]}`).join(" && ");

const offsetOf = ({ sizes }: Grid, keys: readonly string[]): string =>
  keys.map((key) => `(${key} | 0)`).reduce((row, next, axis) => `(${row} * ${sizes[axis]} + ${next})`);

/** What remains of a grid once its first indices are given. */
function rowForm(lines: string[], name: string, container: Form, keys: readonly string[]): Form {
  const grid = container.grid as Grid;
  const [size, ...inner] = grid.sizes.slice(keys.length);
  lines.push(
    `const ${name}count = ${isInside(grid, keys)} ? ${size} : NaN;`,
    `const ${name}row = ${offsetOf(grid, keys)};`,
    `const ${name}start = ${[`${name}row`, size, ...inner].join(" * ")};`,
  );
  return {
    value: `evaluate(${Op.At}, [${container.value}, ${keys.join(", ")}], 0)`,
    grid: { sizes: [`${name}count`, ...inner], read: (index) => grid.read(`${name}start + ${index}`) },
    table: container.table && keys.reduce((table, key) => `${table}.row(${key})`, container.table),
  };
}

function nestedCode(
  lines: string[],
  name: string,
  op: Op,
  container: Form,
  [key, ...others]: readonly Form[],
): Form | string | undefined {
  const { store, depth, leaf } = container.nested as NonNullable<Form["nested"]>;
  if (op === Op.Count) return `${store}.count`;
  if (op === Op.Find && leaf === Role.Collection) {
    const search: string[] = [`const member = ${store}.rows[k];`];
    const position = positionCode(search, name, storeForm([], "member", leaf), key.value);
    lines.push(
      `let ${name}holder = -1;`,
      loopCode(`${store}.count`, `${search.join(" ")} if (${position} >= 0) { ${name}holder = k; break; }`),
    );
    return ifDefined([key.value, `${store}.count`], `${name}holder`);
  }
  if (op !== Op.At) return undefined;
  const row = `${name}level${depth}`;
  const exists = `${key.value} >= 0 && ${key.value} < ${store}.count`;
  lines.push(`const ${row} = ${exists} ? ${store}.rows[${key.value} | 0] : UNDEFINED_ROW;`);
  const form = depth > 1 ? nestedForm(row, { depth: depth - 1, leaf }) : storeForm(lines, row, leaf);
  return others.length === 0 ? form : readCode(lines, name, op, [form, ...others]);
}

function scalarCode(lines: string[], name: string, a: Grid, b: Grid): string {
  lines.push(
    `let ${name}total = ${a.sizes[0]} === ${b.sizes[0]} ? 0 : NaN;`,
    `if (${name}total === 0) ${loopCode(a.sizes[0], `${name}total += ${a.read("k")} * ${b.read("k")};`)}`,
  );
  return `${name}total`;
}

/** Returns a variable that holds how many of the ascending `points` are at most `x`. */
function rankCode(lines: string[], name: string, points: Grid, x: string): string {
  const low = `${name}rank`;
  lines.push(
    `let ${low} = 0;`,
    `for (let high = ${points.sizes[0]} | 0; ${low} < high; ) {`,
    `const middle = (${low} + high) >> 1;`,
    `if (${points.read("middle")} <= ${x}) ${low} = middle + 1; else high = middle;`,
    "}",
  );
  return low;
}

function stepCode(lines: string[], name: string, ends: Grid, steps: Grid, index: string): string {
  const rank = rankCode(lines, name, ends, index);
  return `${index} >= 0 && ${ends.sizes[0]} >= 0 && ${rank} < ${steps.sizes[0]} ? ${steps.read(rank)} : NaN`;
}

function piecewiseCode(lines: string[], name: string, xs: Grid, ys: Grid, x: string): string {
  const right = rankCode(lines, name, xs, x);
  const [x0, y0] = [xs, ys].map(({ read }) => read(`${right} - 1`));
  const [x1, y1] = [xs, ys].map(({ read }) => read(right));
  const hasRight = `${right} < ${xs.sizes[0]} && ${right} < ${ys.sizes[0]}`;
  const between = `${hasRight} ? ${y0} + ((${y1} - ${y0}) * (${x} - ${x0})) / (${x1} - ${x0}) : NaN`;
  return `${right} > 0 && ${right} <= ${ys.sizes[0]} ? (${x} === ${x0} ? ${y0} : ${between}) : NaN`;
}
