import { type Node, Op } from "../../../../model/index.ts";
import { isPermutation, type Problem } from "../../../core/problem.ts";
import { isBetter } from "../../../core/score.ts";
import type { Session, Subsolver } from "../../../core/subsolver.ts";
import { recogniseRouting } from "../../../structure/routing/index.ts";
import { type Arcs, arcOf, type PathSum } from "../../../structure/routing/routing.ts";
import { circuitOf } from "./circuit.ts";
import { type Exchange, TourSearch } from "./search.ts";

const SHARE = 100;
const FEWEST_ITEMS = 5;

/** A permutation whose only cost is a sum over its arcs. */
interface TourModel {
  readonly itemCount: number;
  readonly isCycle: boolean;
  readonly sum: PathSum;
  readonly arcs: Arcs;
  readonly offset: number;
  readonly finish: (total: number) => number;
  /** A cycle can be turned to meet this at no cost. */
  readonly pin: Pin | undefined;
}

interface Pin {
  readonly item: number;
  readonly position: number;
}

/** Shortens one tour through all items. */
export const toursSubsolver: Subsolver = {
  name: "tours",
  plan(problem) {
    const model = recogniseTour(problem);
    if (!model) return undefined;
    const { sum, arcs, itemCount, isCycle } = model;
    return {
      structure: `a ${isCycle ? "cycle" : "path"} through ${itemCount} items`,
      share: () => SHARE,
      start: (session) =>
        new TourSearch(circuitOf(sum, arcs, itemCount, isCycle), new ListTranslator(model, session), session),
    };
  },
  refusal(problem) {
    const reason = `it needs one permutation of ${FEWEST_ITEMS} items or more, with a sum over its arcs and no other cost or rule`;
    const residual = problem.decisions.length === 1 ? recogniseRouting(problem)?.residual : undefined;
    const terms = residual?.terms.flat().map(([term]) => term);
    return { reason, culprits: residual && { violations: problem.violations, terms } };
  },
};

function recogniseTour(problem: Problem): TourModel | undefined {
  const { graph, decisions, objectives, constraints } = problem;
  if (decisions.length !== 1 || objectives.length !== 1 || !isPermutation(graph, decisions[0]))
    return undefined;
  const pin = pinOf(problem, decisions[0]);
  const pinCount = pin ? 1 : 0;
  if (constraints.length > pinCount) return undefined;
  const routing = recogniseRouting(problem);
  if (!routing || routing.itemCount < FEWEST_ITEMS || routing.residual.terms[0].length > 0) return undefined;
  if (routing.residual.violations.length > pinCount) return undefined;
  const { itemCount, isCycle, vehicles, offsets, finishes, isSoftened } = routing;
  const [sum] = vehicles[0].costs;
  if (!sum?.arcs || isSoftened[0] || (isCycle ? sum.first || sum.last : pin)) return undefined;
  const offset = offsets[0] + (sum.items?.reduce((total, cost) => total + cost, 0) ?? 0);
  return { itemCount, isCycle, sum, arcs: sum.arcs, offset, finish: finishes[0], pin };
}

/** A sole constraint `list[position] == item` or `indexOf(list, item) == position`. */
function pinOf({ graph, constraints }: Problem, list: Node): Pin | undefined {
  if (constraints.length !== 1) return undefined;
  const [relation, sides] = [graph.op(constraints[0]), graph.operands(constraints[0])];
  // Presolve turns an equality with the least or the greatest value into an inequality.
  const extremes = [graph.domainSizeOf(list) - 1, 0];
  const isTight = (side: Node, index: number): boolean =>
    graph.isConstant(side) && graph.payload(side) === extremes[index];
  if (relation !== Op.Eq && !(relation === Op.Leq && sides.some(isTight))) return undefined;
  const [read, wanted] = graph.isConstant(sides[0]) ? sides.reverse() : sides;
  const [source, key] = graph.operands(read);
  if (source !== list || graph.arity(read) !== 2) return undefined;
  const numbers = [key, wanted].map((node) => (graph.isConstant(node) ? graph.payload(node) : -1));
  if (
    !numbers.every((number) => Number.isInteger(number) && number >= 0 && number < graph.domainSizeOf(list))
  )
    return undefined;
  const op = graph.op(read);
  if (op === Op.IndexOf) return { item: numbers[0], position: numbers[1] };
  return op === Op.At || op === Op.AtOrMinusOne ? { item: numbers[1], position: numbers[0] } : undefined;
}

/** Turns the search's cycles into the model's list, and back. */
class ListTranslator implements Exchange {
  private known = [0, Number.POSITIVE_INFINITY];

  constructor(
    private readonly model: TourModel,
    private readonly session: Session,
  ) {}

  offer(cycle: Int32Array): void {
    const list = this.listOf(cycle);
    const costs = [0, this.costOf(list)];
    if (isBetter(costs, this.known)) this.known = costs;
    this.session.offer(costs, () => [list]);
  }

  proveBound(length: number): void {
    const { isCycle, sum, offset, finish } = this.model;
    // Only then is the circuit the model's own arcs.
    if (isCycle && sum.arcScale > 0) this.session.proveBound(0, finish(offset + sum.arcScale * length));
  }

  takeBetter(): ArrayLike<number> | undefined {
    const { session, model } = this;
    if (!isBetter(session.bestCosts, this.known)) return undefined;
    this.known = [...session.bestCosts];
    const list = Array.from(session.bestAssignment()[0] as ArrayLike<number>);
    return model.isCycle ? list : [model.itemCount, ...list, model.itemCount + 1];
  }

  private listOf(cycle: Int32Array): number[] {
    const { itemCount, isCycle, pin } = this.model;
    const size = cycle.length;
    const from = (origin: number, direction: number): number[] =>
      Array.from(cycle, (_, step) => cycle[(origin + direction * step + size) % size]);
    if (isCycle) return from(pin ? cycle.indexOf(pin.item) - pin.position : 0, 1);
    const start = cycle.indexOf(itemCount);
    return from(start, cycle[(start + 1) % size] === itemCount + 1 ? -1 : 1).filter(
      (item) => item < itemCount,
    );
  }

  private costOf(list: readonly number[]): number {
    const { sum, arcs, offset, finish, isCycle } = this.model;
    const [first, last] = [list[0], list[list.length - 1]];
    let length = isCycle ? arcOf(arcs, last, first) : 0;
    for (let position = 1; position < list.length; position++)
      length += arcOf(arcs, list[position - 1], list[position]);
    return finish(offset + (sum.first?.[first] ?? 0) + sum.arcScale * length + (sum.last?.[last] ?? 0));
  }
}
