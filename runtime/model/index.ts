export type { Origin, SourcePlace } from "./constraints.ts";
export {
  checkpoint,
  Interruption,
  interrupt,
  spend,
  uninterrupted,
  unlessInterrupted,
} from "./core/interruption.ts";
export { isComparisonOp, isDecisionOp, Op } from "./core/op.ts";
export * from "./core/types.ts";
export * from "./core/value.ts";
export { Evaluator, initialValue } from "./evaluator.ts";
export {
  type CostlyFunction,
  type External,
  Graph,
  type GraphData,
  type Node,
  type Observation,
} from "./graph.ts";
export { type Body, Model, type Objective } from "./model.ts";
export type { FoldOp } from "./operators/functions.ts";
export { evaluateOperator, operatorName, operatorOf } from "./operators/index.ts";
export { isSatisfied, roundingAt, TOLERANCE, TOLERANT_DEPTH, toleranceAt } from "./satisfaction.ts";
export { relativeGap, Solution, type Status } from "./solution.ts";
export { readingOf, steadyFor, Test, type Watch, type Watches, watchesOf } from "./time-folds.ts";
