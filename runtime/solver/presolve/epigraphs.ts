import { Kind, type Node, Op } from "../../model/index.ts";
import { type LinearForm, shallowForm } from "../core/linear-form.ts";
import { RowReader } from "./rows.ts";
import type { Reductions, Stage } from "./stage.ts";

interface Row extends LinearForm {
  readonly constraint: Node;
  /** Only ints, with int coefficients. */
  readonly isWhole: boolean;
}

/** How a decision is used: its rows, and the sign with which the objectives want it lower (1) or higher (-1). */
interface Uses {
  readonly rows: Row[];
  direction: number;
}

/**
 * A minimised `y` that only has constraints `y >= e` is the largest of those `e`, and likewise when
 * maximised. The search then never has to move `y` in step with the rest.
 */
export function defineEpigraphs(stage: Stage, reductions: Reductions): void {
  const { builder, graph } = stage;
  const usedOtherwise = graph.reachableFrom(
    stage.constraints.filter((constraint) => graph.op(constraint) !== Op.Leq),
  );
  const isOpen = (node: Node): boolean => graph.isDecision(node) && !usedOtherwise[node];
  const hasOpenTerm = (objective: Node): boolean =>
    isOpen(objective) || graph.operands(objective).some(isOpen);
  if (!stage.objectives.some(hasOpenTerm)) return;
  const objectives = stage.objectives.map((objective) => shallowForm(graph, [[objective, 1]]));
  const candidates = new Map<Node, Uses>();
  for (const { terms } of objectives) {
    for (const [term, weight] of terms) {
      if (!isOpen(term)) continue;
      const uses = candidates.get(term) ?? { rows: [], direction: Math.sign(weight) };
      if (uses.direction !== Math.sign(weight)) uses.direction = 0;
      candidates.set(term, uses);
    }
  }
  if (candidates.size === 0) return;

  const inequalities = stage.constraints.filter((constraint) => graph.op(constraint) === Op.Leq);
  const reader = new RowReader(graph);
  const rows = inequalities.map((constraint): Row => {
    const { offset, terms } = reader.read(constraint);
    const isWhole =
      Number.isInteger(offset) &&
      [...terms].every(([term, each]) => Number.isInteger(each) && builder.isIntegral(term));
    return { offset, terms, constraint, isWhole };
  });
  for (const row of rows) for (const term of row.terms.keys()) candidates.get(term)?.rows.push(row);
  const innerTerms = [...rows, ...objectives].flatMap(({ terms }) =>
    [...terms.keys()].filter((term) => !graph.isDecision(term)),
  );
  const usedElsewhere = graph.reachableFrom(innerTerms);

  for (const [decision, { rows: ownRows, direction }] of candidates) {
    const isFloat = graph.typeOf(decision) === Kind.Float;
    const isLimit = (row: Row): boolean => {
      const weight = row.terms.get(decision) as number;
      // A boolean can only stand for other booleans, never for a sum.
      if (builder.isBool(decision) && row.terms.size > 2) return false;
      return (
        weight * direction < 0 &&
        !reductions.implied.has(row.constraint) &&
        (isFloat ? !builder.keepsOrder : Math.abs(weight) === 1 && row.isWhole)
      );
    };
    if (usedElsewhere[decision] || ownRows.length === 0 || !ownRows.every(isLimit)) continue;
    const limits = ownRows.map(({ offset, terms }) => {
      const weight = terms.get(decision) as number;
      const others = [...terms].filter(([term]) => term !== decision);
      return builder.sum(
        others.map(([term, each]) => [term, -each / weight]),
        -offset / weight,
      );
    });
    const ownBound = builder.constant(graph.boundsOf(decision)[direction > 0 ? 0 : 1]);
    const definition = builder.make(direction > 0 ? Op.Max : Op.Min, [ownBound, ...limits]);
    if (builder.isBool(decision) && !builder.isBool(definition)) continue;
    reductions.definitions.set(decision, definition);
    for (const row of ownRows) reductions.implied.set(row.constraint, decision);
  }
}
