import { isCollection, isUndefined, Kind, type Value as ModelValue } from "../../model/index.ts";
import { wrongArgument } from "../core/arguments.ts";
import { Sequence } from "../core/list-view.ts";
import { LspMap } from "../core/map.ts";
import { numberOf } from "../core/numbers.ts";
import { Range } from "../core/range.ts";
import type { Value } from "../core/value.ts";
import type { Expression } from "./expression.ts";
import { CollectionValue, fromModel, IntervalValue } from "./views.ts";

export function currentValue({ workspace, node }: Expression): ModelValue {
  return workspace.readableSolution().valueOf(node);
}

/** `expression.value` */
export function readValue(expression: Expression): Value {
  const { modelType, workspace, node } = expression;
  if (!isCollection(modelType)) {
    const value = currentValue(expression);
    const { wideInts } = workspace.model.graph;
    return (modelType === Kind.Int && wideInts.originalOf(value as number)) || fromModel(value, modelType);
  }
  // A decision is not read yet, since doing so for each `x.value.add(item)` would copy its items.
  if (!workspace.readableSolution().model.graph.isDecision(node)) currentValue(expression);
  return new CollectionValue(() => currentValue(expression), {
    clear: () => assign(expression, []),
    add: (item) => workspace.writableSolution().addItem(node, item),
  });
}

/** `expression.value = value` */
export function writeValue(expression: Expression, value: Value): void {
  assign(expression, toModel(value, isCollection(expression.modelType)));
}

export function isUndefinedExpression(expression: Expression): boolean {
  return isUndefined(currentValue(expression));
}

export function isViolated({ workspace, node }: Expression): boolean {
  return workspace.readableSolution().isViolated(node);
}

function assign({ workspace, node }: Expression, value: ModelValue): void {
  workspace.writableSolution().assign(node, value);
}

function toModel(value: Value, isForCollection: boolean): ModelValue {
  if (value instanceof LspMap) return value.values().map(toItem);
  if (value instanceof Sequence) return value.elements().map(toItem);
  if (value instanceof Range) {
    return isForCollection ? [...value.elements()] : { start: value.start, end: value.end };
  }
  if (value instanceof IntervalValue) return value.interval;
  return numberOf(value) ?? wrongArgument("value", "a number, a map of ints or a range", value);
}

function toItem(item: Value): number {
  return numberOf(item) ?? wrongArgument("value", "a map of ints", item);
}
