import { type Graph, type Node, Op } from "../../model/index.ts";
import { difference, type LinearForm, shallowForm } from "../core/linear-form.ts";

const MOST_REOPENED_OPERANDS = 65;

/** Reads comparisons as linear forms. A long sum that many of them share is opened for the first alone. */
export class RowReader {
  private readonly opened = new Set<Node>();

  constructor(private readonly graph: Graph) {}

  /** The left side less the right side. */
  read(comparison: Node): LinearForm {
    const { graph, opened } = this;
    const sides = difference(graph, comparison);
    const closed = sides.filter(([side]) => opened.has(side));
    const form = shallowForm(
      graph,
      closed.length === 0 ? sides : sides.filter((side) => !closed.includes(side)),
    );
    for (const [side, sign] of closed) form.terms.set(side, (form.terms.get(side) ?? 0) + sign);
    for (const [side] of sides)
      if (graph.op(side) === Op.Linear && graph.arity(side) > MOST_REOPENED_OPERANDS) opened.add(side);
    return form;
  }
}
