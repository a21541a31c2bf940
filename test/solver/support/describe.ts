import { type Graph, Model, type Node, Op } from "../../../runtime/model/index.ts";
import { isPermutation, type Problem } from "../../../runtime/solver/core/problem.ts";

const MOST_SHOWN_ENTRIES = 16;

const nameOf = (graph: Graph, node: Node): string =>
  graph.isConstant(node) ? `${graph.payload(node)}` : `n${node}`;

/** One node, with its operands by name unless `describeOperand` says otherwise. */
export function describeNode(graph: Graph, node: Node, describeOperand = nameOf): string {
  const op = graph.op(node);
  if (op === Op.Constant) return nameOf(graph, node);
  if (op === Op.Table) {
    const { shape, values } = graph.tableOf(node);
    return `Table<${shape.join("x")}>[${values.subarray(0, MOST_SHOWN_ENTRIES).join(", ")}]`;
  }
  if (op === Op.Parameter) return `Parameter<${graph.payload(node)}>`;
  const operands = graph.operands(node).map((operand) => describeOperand(graph, operand));
  const name = isPermutation(graph, node) ? "Permutation" : Op[op];
  return `${name}${op === Op.Fold ? `<${Op[graph.payload(node)]}>` : ""}(${operands.join(", ")})`;
}

/** A model or a presolved problem as text, a node per line, for the message of a failing test. */
export function describeModel(subject: Model | Problem): string {
  const { graph } = subject;
  const isModel = subject instanceof Model;
  const roots: [string, Node][] = isModel
    ? [
        ...[...subject.constraints.keys()].map((node) => ["constraint", node]),
        ...subject.objectives.map(({ node, maximize }) => [maximize ? "maximize" : "minimize", node]),
      ]
    : [
        ...subject.constraints.map((node) => ["constraint", node]),
        ...subject.violations.map((node) => ["violation", node]),
        ...subject.objectives.map((node) => ["minimize", node]),
      ];
  const lines: string[] = [];
  graph.reachableFrom([...subject.decisions, ...roots.map(([, node]) => node)]).forEach((isReached, node) => {
    if (!isReached || graph.isConstant(node)) return;
    const range = isModel
      ? ""
      : `  in ${subject.bounds.lower[node]}..${subject.bounds.upper[node]}${subject.bounds.partial[node] ? "?" : ""}`;
    lines.push(`n${node} = ${describeNode(graph, node)}${range}`);
  });
  return [...lines, ...roots.map(([role, node]) => `${role} ${nameOf(graph, node)}`)].join("\n");
}
