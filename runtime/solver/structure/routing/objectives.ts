/** Splits each objective into the vehicles' costs, penalties that stand for constraints, and a residual. */
import { evaluateOperator, type Graph, type Node, Op } from "../../../model/index.ts";
import { linearForm, offsetOf, type Weighted } from "../../core/linear-form.ts";
import { readPenalty } from "./conditions.ts";
import type { RouteFamily } from "./family.ts";
import { type Cost, readCost, readsNeighbours } from "./path-sums.ts";
import { placementOf, valueOn } from "./placements.ts";
import type { Reader } from "./reader.ts";
import type { VehicleBuilder } from "./vehicle-builder.ts";

/** A penalty stands for a constraint when a unit of it costs this many units of distance. */
const HEAVY = 50;
/** A sum along a route has a few addends per item at most, even when it is unrolled. */
const MOST_PARTS_PER_ITEM = 8;
const MOST_PARTS_TRIED_ALONE = 32;
const NO_WEIGHTS: ReadonlyMap<number, number> = new Map();

export interface Objective {
  readonly offset: number;
  readonly finish: (total: number) => number;
  readonly isSoftened: boolean;
  readonly residual: readonly Weighted[];
  /** Undefined unless its costs have arcs. */
  readonly isCycle: boolean | undefined;
}

/** A quick refusal for sums over all pairs of one list's items, as in an assignment cost. */
export function isDense(graph: Graph, { lists, itemCount }: RouteFamily, objective: Node): boolean {
  return lists.length === 1 && graph.arity(objective) > 2 * MOST_PARTS_PER_ITEM * itemCount + 1;
}

/** The operand of a node that is monotone in it alone, and the sign of its slope. */
function monotoneOperand(graph: Graph, node: Node): Weighted | undefined {
  const op = graph.op(node);
  const operands = graph.operands(node);
  const [operand, ...others] = operands.filter((candidate) => !graph.isConstant(candidate));
  if (operand === undefined || others.length > 0) return undefined;
  if (op === Op.Round || op === Op.Floor || op === Op.Ceil || op === Op.Max || op === Op.Min)
    return [operand, 1];
  const isScaled = op === Op.Linear || (op === Op.Div && operand === operands[0]);
  const sign = isScaled ? Math.sign(graph.payload(operands[1])) : 0;
  return sign === 0 ? undefined : [operand, sign];
}

/** The total under any rounding or floor, and the function that makes the objective of it. */
function peel(graph: Graph, objective: Node): { total: Weighted; finish: Objective["finish"] } {
  const layers: Node[] = [];
  let [core, sign] = [objective, 1];
  for (let step = monotoneOperand(graph, core); step; step = monotoneOperand(graph, core)) {
    layers.unshift(core);
    [core, sign] = [step[0], sign * step[1]];
  }
  if (layers.every((layer) => graph.op(layer) === Op.Linear))
    return { total: [objective, 1], finish: (total) => total };
  const through = (value: number, layer: Node): number => {
    if (graph.op(layer) === Op.Linear)
      return offsetOf(graph, layer) + graph.payload(graph.operand(layer, 1)) * value;
    const operands = graph
      .operands(layer)
      .map((operand) => (graph.isConstant(operand) ? graph.payload(operand) : value));
    return evaluateOperator(graph.op(layer), operands, 0) as number;
  };
  return { total: [core, sign], finish: (total) => layers.reduce(through, sign * total) };
}

/** The cost of as many of one list's parts as make a sum along its route, and the other parts. */
function costOf(
  reader: Reader,
  list: Node,
  parts: readonly Weighted[],
  itemWeights: ReadonlyMap<number, number>,
  fits: (cost: Cost) => boolean,
): [Cost | undefined, Weighted[]] {
  const read = (chosen: readonly Weighted[], weights = NO_WEIGHTS): Cost | undefined => {
    const isFew = chosen.length <= MOST_PARTS_PER_ITEM * reader.itemCount;
    const cost = isFew ? readCost(reader, list, chosen, weights) : undefined;
    return cost && fits(cost) ? cost : undefined;
  };
  const whole = read(parts, itemWeights);
  if (whole) return [whole, []];
  const isLocal = ([node]: Weighted): boolean =>
    parts.length <= MOST_PARTS_PER_ITEM * reader.itemCount && readsNeighbours(reader, node);
  const local = parts.filter(isLocal);
  const chosen = read(local) ? local : local.slice(0, MOST_PARTS_TRIED_ALONE).filter((part) => read([part]));
  const cost = read(chosen, itemWeights);
  const taken = new Set(cost ? chosen : []);
  return [cost ?? read([], itemWeights), parts.filter((part) => !taken.has(part))];
}

/** `maySoften` is false once an earlier objective has a say, since a penalty must not outrank that one. */
export function readObjective(
  reader: Reader,
  family: RouteFamily,
  builders: readonly VehicleBuilder[],
  node: Node,
  earlier: { readonly maySoften: boolean; readonly isCycle: boolean | undefined },
): Objective {
  const { total, finish } = peel(reader.graph, node);
  const form = linearForm(reader.graph, [total]);
  let { offset } = form;
  const parts = builders.map((): Weighted[] => []);
  const itemWeights = builders.map(() => new Map<number, number>());
  const residual: Weighted[] = [];
  for (const [term, weight] of form.terms) {
    const placement = placementOf(reader, family, term);
    // A required item is never nowhere, where a table of vehicles has no entry.
    const base =
      placement &&
      (family.isRequired[placement.item] && placement.on.size === builders.length ? 0 : placement.elsewhere);
    if (placement && base !== undefined && [base, ...placement.on.values()].every(Number.isFinite)) {
      offset += weight * base;
      for (const index of placement.on.keys()) {
        const weights = itemWeights[index];
        weights.set(
          placement.item,
          (weights.get(placement.item) ?? 0) + weight * (valueOn(placement, index) - base),
        );
      }
    } else (parts[family.owners[term]] ?? residual).push([term, weight]);
  }

  let { isCycle } = earlier;
  let scale = 0;
  const fits = (cost: Cost): boolean => !cost.sum?.arcs || cost.isCycle === (isCycle ?? cost.isCycle);
  const others = builders.map((builder, index) => {
    const [cost, left] = costOf(reader, builder.list, parts[index], itemWeights[index], fits);
    builder.costs.push(cost?.sum);
    offset += cost?.offset ?? 0;
    if (cost?.sum?.arcs) isCycle = cost.isCycle;
    if (cost?.sum) scale = Math.max(scale, Math.abs(cost.sum.arcScale));
    return left;
  });

  let isSoftened = false;
  if (residual.length > 0) scale = Math.max(scale, 1);
  for (const [index, builder] of builders.entries()) {
    for (const [term, weight] of others[index]) {
      const isHeavy = earlier.maySoften && weight > 0 && weight >= HEAVY * scale;
      const condition = isHeavy ? readPenalty(reader, builder.list, term) : undefined;
      if (condition && builder.add(condition)) isSoftened = true;
      else residual.push([term, weight]);
    }
  }
  return { offset, finish, isSoftened, residual, isCycle };
}
