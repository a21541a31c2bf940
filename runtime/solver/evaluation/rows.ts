/** Lets code read an array of collections, or of uneven rows of numbers, in place. */
import { dimensionsOf, type Graph, isCollection, isNumeric, kindOf, type Node } from "../../model/index.ts";
import type { Nesting } from "./form.ts";
import type { Allocate } from "./probes.ts";
import { Role } from "./roles.ts";
import { Operands, type Store, TableStore } from "./stores.ts";

const LEAVES = [Role.Collection, Role.Vector, Role.Array, Role.Table];
const EMPTY_ROW = new TableStore({ shape: [0], values: new Float64Array(0) });

/** Undefined unless the same code can read every innermost row. A constant row can pass for any row of numbers. */
export function nestingOf(graph: Graph, roles: Uint8Array, array: Node): Nesting | undefined {
  const kind = kindOf(graph.typeOf(array));
  if (!isCollection(kind) && !isNumeric(kind)) return undefined;
  const depth = dimensionsOf(graph.typeOf(array)) - (isNumeric(kind) ? 1 : 0);
  const leavesOf = (node: Node, levels: number): Role[] => {
    if (roles[node] === Role.Table || (roles[node] === Role.Array && graph.arity(node) === 0)) return [];
    if (roles[node] !== Role.Array || levels === 0) return [roles[node]];
    return graph.operands(node).flatMap((element) => leavesOf(element, levels - 1));
  };
  const [leaf = Role.Table, ...others] = new Set(leavesOf(array, depth));
  return others.length === 0 && LEAVES.includes(leaf) ? { depth, leaf } : undefined;
}

/** The stores of an array's elements, arranged as `nesting` promises. */
export function rowsOf(
  graph: Graph,
  array: Node,
  { depth, leaf }: Nesting,
  storeOf: (node: Node) => Store,
  allocate: Allocate,
): Store[] {
  return graph.operands(array).map((element) => {
    const store = storeOf(element);
    if (store instanceof TableStore) return leaf === Role.Array ? inCells(store, depth - 1, allocate) : store;
    if (!(store instanceof Operands)) return store;
    if (depth === 1) return leaf === Role.Array ? store : EMPTY_ROW;
    const row = new Operands(store.value, store.count);
    row.rows = rowsOf(graph, element, { depth: depth - 1, leaf }, storeOf, allocate);
    return row;
  });
}

function inCells(table: TableStore, depth: number, allocate: Allocate): Store {
  const cells = Int32Array.from(depth === 0 ? table.data : [], (value) => allocate(value));
  const row = new Operands(() => table.value(), table.count, cells);
  if (depth > 0) row.rows = table.rows.map((part) => inCells(part, depth - 1, allocate));
  return row;
}
