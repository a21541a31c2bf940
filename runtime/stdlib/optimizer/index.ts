import {
  ArgumentValues,
  ArrayValue,
  CollectionValue,
  classMembers,
  EvaluationPoint,
  Expression,
  ExternalContext,
  IntervalValue,
  type Module,
  nativeFunction,
  nativeModule,
} from "../../values/index.ts";
import { Inconsistency } from "./inconsistency.ts";
import { ModelView } from "./model-view.ts";
import { Optimizer } from "./optimizer.ts";
import { Parameters } from "./parameters.ts";
import { Phase } from "./phase.ts";
import { SolutionView, StatisticsView } from "./solution-view.ts";

const classes = {
  ...classMembers(Optimizer, ModelView, Parameters, Phase, SolutionView, StatisticsView, Inconsistency),
  ...classMembers(Expression, ArrayValue, CollectionValue, IntervalValue),
  ...classMembers(ArgumentValues, ExternalContext, EvaluationPoint),
};

const nameBefore13 = (name: string): string =>
  name === "HexalyOptimizer" ? "LocalSolver" : name.replace(/^Hx/, "LS");

/** One module goes by three names: `hexaly`, `localsolver` and `ls`. */
export function optimizerModule(name: string): Module {
  return nativeModule(name, {
    create: nativeFunction(`${name}.create`, 0, 0, () => new Optimizer()),
    ...classes,
    ...Object.fromEntries(Object.entries(classes).map(([newer, type]) => [nameBefore13(newer), type])),
  });
}
