import { allocateTable, dimensionsOf, Kind, type Node, Op } from "../../model/index.ts";
import { fail } from "../core/errors.ts";
import { LspMap, type Watcher } from "../core/map.ts";
import { isDouble, numberOf } from "../core/numbers.ts";
import { describeValue } from "../core/text.ts";
import type { Value } from "../core/value.ts";
import { Expression } from "./expression.ts";
import { constantOf, toNode } from "./nodes.ts";
import type { Workspace } from "./workspace.ts";

/** The array that a map became. It serves every later use, until the map or one of its rows changes. */
export interface Conversion extends Watcher {
  node: Node;
}

const MAX_DIMENSIONS = 30;
const MAX_ELEMENTS = 2 ** 28;
/** Beyond this, a map's holes would cost far more than its entries. */
const MAX_SPARSE_KEY = 2 ** 24;

/** A map as a model array: one table if it is a rectangle of constants. A missing key reads as undefined. */
export function arrayNode(workspace: Workspace, map: LspMap): Node {
  const known = workspace.conversions.get(map);
  if (known !== undefined && !known.stale) return known.node;
  const conversion: Conversion = { node: -1, stale: false };
  watchRows(map, conversion, 1);
  conversion.node = tableNode(workspace, map) ?? elementsNode(workspace, map);
  workspace.conversions.set(map, conversion);
  return conversion.node;
}

/** Whether a value is a model expression, or a map with one in it. */
export function involvesModel(value: Value): boolean {
  if (!(value instanceof LspMap)) return value instanceof Expression;
  const maps = new Set([value]);
  for (const map of maps) {
    if (isPackedRow(map)) continue;
    for (const element of map.values()) {
      if (element instanceof Expression) return true;
      if (element instanceof LspMap) maps.add(element);
    }
  }
  return false;
}

/** Whether a map is known to hold nothing but numbers, under keys that suit an array. */
function isPackedRow(map: LspMap): boolean {
  return map.packed !== undefined && map.isDense;
}

function watchRows(map: LspMap, watcher: Watcher, depth: number): void {
  if (depth > MAX_DIMENSIONS) {
    fail("invalid-model", `An array has at most ${MAX_DIMENSIONS} dimensions, but this map nests deeper.`);
  }
  if (!map.watch(watcher) || isPackedRow(map)) return;
  for (const element of slotsOf(map)) if (element instanceof LspMap) watchRows(element, watcher, depth + 1);
}

/** The map's values by key, with nil in the holes. */
function slotsOf(map: LspMap): readonly Value[] {
  if (map.isDense) return map.slots();
  const slots: Value[] = [];
  for (const key of map.keys()) {
    if (typeof key !== "number" || !Number.isInteger(key) || key < 0 || key > MAX_SPARSE_KEY) {
      fail(
        "invalid-model",
        `A map used as an array needs ints from 0 to ${MAX_SPARSE_KEY} as keys, not ${describeValue(key)}.`,
        "Copy the values that the model needs into a map keyed from 0.",
      );
    }
    slots[key] = map.get(key);
  }
  return slots;
}

/** The sizes along the first row of each level, which all rows share if the map is a rectangle. */
function shapeOf(map: LspMap): number[] {
  const shape: number[] = [];
  for (let row: Value = map; row instanceof LspMap; ) {
    if (shape.length === MAX_DIMENSIONS) fail("invalid-model", "A map that contains itself is not an array.");
    const slots = slotsOf(row);
    shape.push(slots.length);
    row = slots.find((slot) => slot !== undefined);
  }
  return shape;
}

function isRectangle(row: Value, shape: readonly number[], level: number): boolean {
  if (row === undefined) return true;
  if (!(row instanceof LspMap)) return false;
  if (isPackedRow(row) && level === shape.length - 1) return row.extent === shape[level];
  const slots = slotsOf(row);
  if (slots.length !== shape[level]) return false;
  return level === shape.length - 1
    ? slots.every((slot) => slot === undefined || numberOf(slot) !== undefined)
    : slots.every((slot) => isRectangle(slot, shape, level + 1));
}

function tableNode(workspace: Workspace, map: LspMap): Node | undefined {
  const shape = shapeOf(map);
  const size = shape.reduce((product, length) => product * length);
  if (size > MAX_ELEMENTS || !isRectangle(map, shape, 0)) return undefined;

  const values = allocateTable(size).fill(Number.NaN);
  let hasFloat = false;
  const copy = (row: LspMap, level: number, position: number): void => {
    const offset = position * shape[level];
    if (isPackedRow(row)) {
      if (row.packed?.copyTo(values, offset)) hasFloat = true;
      return;
    }
    const slots = slotsOf(row);
    for (let key = 0; key < slots.length; key++) {
      const slot = slots[key];
      if (slot instanceof LspMap) copy(slot, level + 1, offset + key);
      else if (slot !== undefined) {
        values[offset + key] = constantOf(workspace, slot) as number;
        hasFloat ||= isDouble(slot);
      }
    }
  };
  copy(map, 0, 0);
  return workspace.model.graph.table({ shape, values }, hasFloat ? Kind.Float : wholeKind(values));
}

function wholeKind(values: Float64Array): Kind {
  return values.some((value) => value < 0 || value > 1) ? Kind.Int : Kind.Bool;
}

/** An array with one operand for each element: expressions, or rows of different lengths. */
function elementsNode(workspace: Workspace, map: LspMap): Node {
  const { model } = workspace;
  const slots = slotsOf(map);
  const isBlank = (slot: Value): boolean => slot === undefined || (slot instanceof LspMap && slot.size === 0);
  const sample = toNode(workspace, slots.find((slot) => !isBlank(slot)) ?? new LspMap(), Op.Array);
  // Holes and empty rows have no type of their own, so they are made to match the other elements.
  let hole: Node | undefined;
  const operands = Array.from(slots, (slot) => {
    if (slot === undefined) {
      hole ??= model.add(Op.At, [model.add(Op.Array, [sample]), model.graph.constant(-1)]);
      return hole;
    }
    const type = model.graph.typeOf(sample);
    const isEmptyRow = isBlank(slot) && dimensionsOf(type) > 0;
    return isEmptyRow ? model.graph.append(Op.Array, type, []) : toNode(workspace, slot, Op.Array);
  });
  return model.add(Op.Array, operands);
}
