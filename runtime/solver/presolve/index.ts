import {
  Evaluator,
  isInterval,
  isNumeric,
  isUndefined,
  isVoid,
  type Node,
  Op,
  type Solution,
  type Value,
} from "../../model/index.ts";
import { checkpoint } from "../core/interruption.ts";
import type { Assignment, Problem } from "../core/problem.ts";
import type { Provenance } from "./provenance.ts";
import { rebuild } from "./rebuild.ts";
import { evidentReductions, findReductions } from "./reductions.ts";
import { Builder } from "./rules/builder.ts";
import type { Stage } from "./stage.ts";
import { findTies, isFloat, Sensitivity } from "./ties.ts";
import { Violations } from "./violations.ts";

const MOST_ROUNDS = 5;
/** Further rounds stop once they have copied this many nodes. */
const ROUND_BUDGET = 1_000_000;
const CONSTRAINTS_BETWEEN_CHECKPOINTS = 1 << 12;
/** Larger floats round by over 1e-8, which nears the tolerance of a linear solver. */
const LARGEST_FINE_FLOAT = 2 ** 26;

export interface Presolved {
  readonly problem: Problem;
  readonly provenance: Provenance;
  /** Some constraint can never hold. */
  readonly isInconsistent: boolean;
  /** The values of the original model's decisions, in their order. */
  restore(assignment: Assignment): Value[];
}

/**
 * Brings a model to the form that `Problem` describes.
 * An objective's floor is the cost below which it makes no difference.
 * A literal presolve rounds every float as the model does, and replaces no float decision. Subsolvers recognise
 * less in its result.
 */
export function presolve(solution: Solution, floors: readonly number[] = [], isLiteral = false): Presolved {
  const { model } = solution;
  const newBuilder = (): Builder => Object.assign(new Builder(), { keepsOrder: isLiteral });
  const statement = {
    graph: model.graph,
    constraints: [...model.constraints.keys()],
    objectives: model.objectives.map(({ node }) => node),
    images: model.decisions,
    guards: new Map<Node, Node>(),
    initialValueOf: (decision: Node): Value => solution.valueOf(decision),
  };
  const first = rebuild(statement, evidentReductions(statement), newBuilder());
  const objectives = first.objectives.map((node, rank) => {
    const { builder } = first;
    const cost = model.objectives[rank].maximize ? builder.sum([[node, -1]]) : node;
    return Number.isFinite(floors[rank])
      ? builder.make(Op.Max, [cost, builder.constant(floors[rank])])
      : cost;
  });
  let stage: Stage = { ...first, objectives };
  for (let round = 0, copied = 0; round < MOST_ROUNDS && copied < ROUND_BUDGET; round++) {
    const reductions = findReductions(stage);
    if (reductions.isEmpty) break;
    stage = rebuild(stage, reductions, newBuilder());
    copied += stage.graph.size;
  }
  const problem = problemOf(stage, solution.isAssigned);
  return {
    problem,
    provenance: stage.provenance,
    isInconsistent: stage.constraints.some((constraint) => stage.graph.isConstant(constraint)),
    restore: restorer(stage, problem, solution),
  };
}

function problemOf(stage: Stage, hasStart: boolean): Problem {
  const { builder, graph, constraints, objectives } = stage;
  const distances = new Violations(builder);
  const violations = [
    ...constraints.map((constraint, index) => {
      if (index % CONSTRAINTS_BETWEEN_CHECKPOINTS === 0) checkpoint();
      return distances.of(constraint);
    }),
    ...objectives
      .filter((objective) => !builder.isTotal(objective))
      .map((objective) => distances.ofUndefined(objective)),
  ];
  const decisions = decisionsUnder(stage, [...constraints, ...objectives]);
  const { lower, upper, partial } = builder.bounds;
  const start = decisions.map(stage.initialValueOf);
  return {
    graph,
    bounds: { lower, upper, partial },
    decisions,
    constraints,
    violations,
    objectives,
    start,
    hasStart,
    ...tiesOf(stage, decisions),
  };
}

function tiesOf(stage: Stage, decisions: readonly Node[]): Pick<Problem, "hasTies" | "hasCoarseTies"> {
  const { builder, graph, constraints, objectives } = stage;
  const { lower, upper } = builder.bounds;
  const { sensitivities } = findTies(graph, constraints, objectives);
  // A float decision can make up for rounding in a constraint. Ints cannot.
  const isRigid = decisions.some((node) => isFloat(graph, node))
    ? undefined
    : graph.reachableFrom(constraints);
  const isLarge = (node: Node): boolean => Math.max(lower[node], -upper[node]) > LARGEST_FINE_FLOAT;
  const ties = { hasTies: false, hasCoarseTies: false };
  for (let node = 0; node < graph.size; node++) {
    if ((graph.op(node) !== Op.Linear && graph.op(node) !== Op.Fold) || !isFloat(graph, node)) continue;
    ties.hasTies ||= sensitivities[node] !== Sensitivity.None;
    if (sensitivities[node] === Sensitivity.Jump || isRigid?.[node])
      ties.hasCoarseTies ||= isLarge(node) || graph.operands(node).some(isLarge);
  }
  return ties;
}

function decisionsUnder({ graph }: Stage, roots: readonly Node[]): Node[] {
  const decisions: Node[] = [];
  graph.reachableFrom(roots).forEach((isReached, node) => {
    if (isReached && graph.isDecision(node)) decisions.push(node);
  });
  return decisions;
}

function restorer(stage: Stage, problem: Problem, solution: Solution): Presolved["restore"] {
  const evaluator = new Evaluator(stage.graph);
  for (const decision of decisionsUnder(stage, stage.images))
    evaluator.assign(decision, stage.initialValueOf(decision));
  const { graph, decisions } = solution.model;

  /** A derived value leaves its domain by rounding, or while the assignment is infeasible. */
  function admissible(decision: Node, value: Value): Value {
    if (isUndefined(value)) return solution.valueOf(decision);
    if (!isInterval(value) && !isNumeric(graph.typeOf(decision))) return value;
    const [lower, upper] = graph.boundsOf(decision);
    const clamp = (point: number): number => Math.max(lower, Math.min(upper, point));
    if (!isInterval(value)) return clamp(value as number);
    if (isVoid(value) && graph.op(decision) === Op.OptionalIntervalDecision) return value;
    return { start: clamp(value.start), end: clamp(Math.max(value.start, value.end)) };
  }

  return (assignment) => {
    problem.decisions.forEach((decision, index) => {
      evaluator.assign(decision, assignment[index]);
    });
    return decisions.map((decision, index) => admissible(decision, evaluator.valueOf(stage.images[index])));
  };
}
