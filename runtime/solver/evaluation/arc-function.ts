import { Evaluator, isNumeric, type Node, Op } from "../../model/index.ts";
import type { Problem } from "../core/problem.ts";
import { KERNEL_SCOPE, KernelWriter } from "./kernel-code.ts";

export interface CompiledArc {
  readonly compute: (from: number, to: number) => number;
  /** Equal for arcs that compute the same. */
  readonly signature: string;
}

/** A position that is neither a first nor a last one, in a list of so many items. */
const INNER_POSITION = 2;
const USUAL_COUNT = 5;

/**
 * Compiles an expression of two reads of a list as a function of their items. Whatever else varies in it, such as
 * a position or a time, is fixed at an ordinary value, so the result may guide a search but never settle a cost.
 */
export function compileArc(problem: Problem, node: Node, from: Node, to: Node): CompiledArc {
  const { graph, bounds } = problem;
  const writer = new KernelWriter(graph);
  const tables: Node[] = [];
  const fixed = (each: Node): number | undefined => {
    const op = graph.op(each);
    if (op === Op.Constant) return graph.payload(each);
    if (op === Op.Count) return USUAL_COUNT;
    if (op === Op.Parameter) return INNER_POSITION;
    const isOpaque = (operand: Node): boolean =>
      !isNumeric(graph.typeOf(operand)) && graph.op(operand) !== Op.Table;
    if (op === Op.Table || !(graph.isDecision(each) || op === Op.Fold || graph.operands(each).some(isOpaque)))
      return undefined;
    return Math.max(bounds.lower[each], Math.min(bounds.upper[each], 0)) || 0;
  };
  const itemOf = (each: Node): string | undefined =>
    each === from ? "from" : each === to ? "to" : undefined;
  const reached = new Set([node]);
  for (const each of reached)
    if (!itemOf(each) && fixed(each) === undefined)
      for (const operand of graph.operands(each)) reached.add(operand);
  for (const each of [...reached].sort((a, b) => a - b)) {
    const value = itemOf(each) ?? fixed(each);
    if (value !== undefined) writer.remember(each, { value: `(${value})` });
    else if (graph.op(each) === Op.Table) {
      const index = tables.push(each) - 1;
      const read = (entry: string): string => `table${index}[${entry}]`;
      writer.remember(each, {
        value: `rowsOf(${each})`,
        grid: { sizes: graph.tableOf(each).shape.map(String), read },
      });
    } else writer.compute(each);
  }
  const code = writer.normalised([...writer.lines, `return ${writer.formOf(node).value};`].join("\n"));
  const reference = new Evaluator(graph);
  const scope = {
    ...KERNEL_SCOPE,
    ...Object.fromEntries(tables.map((table, index) => [`table${index}`, graph.tableOf(table).values])),
    rowsOf: (table: Node) => reference.valueOf(table),
  };
  const source = `"use strict"; const { ${Object.keys(scope).join(", ")} } = scope;\nreturn (from, to) => {\n${code}\n};`;
  return { compute: new Function("scope", source)(scope), signature: `${tables} ${code}` };
}
