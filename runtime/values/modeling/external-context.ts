import { expectBoolean, expectInt, expectNumber } from "../core/arguments.ts";
import { fail } from "../core/errors.ts";
import { ListView } from "../core/list-view.ts";
import { type NativeField, NativeObject, nativeType, type Type } from "../core/native-object.ts";
import { exactInt } from "../core/numbers.ts";
import type { Value } from "../core/value.ts";
import { EvaluationPoint } from "./evaluation-point.ts";
import type { ExternalFunction } from "./external-function.ts";

/** `f.context`: what the program declares about an external function. */
export class ExternalContext extends NativeObject {
  readonly external: ExternalFunction;

  constructor(external: ExternalFunction) {
    super();
    this.external = external;
  }

  get type(): Type {
    return contextType;
  }
}

function limit(
  name: "lowerBound" | "upperBound" | "evaluationLimit",
  expect: (value: Value, name: string) => number,
): NativeField<ExternalContext> {
  return {
    get: ({ external }) => exactInt(external[name]) ?? external[name],
    set: ({ external }, value) => {
      external[name] = expect(value, name);
    },
  };
}

function expectPositiveInt(value: Value, name: string): number {
  const number = expectInt(value, name);
  return number > 0 ? number : fail("argument-value", name, `${number} is not positive`);
}

function pointsOf({ external: { points } }: ExternalContext): ListView {
  return new ListView(
    "HxEvaluationPoints",
    () => points.length,
    (position) => points[position],
  );
}

function enableSurrogateModeling(context: ExternalContext): ExternalContext {
  context.external.budget.isModelled = true;
  return context;
}

function createPoint({ external }: ExternalContext): EvaluationPoint {
  const point = new EvaluationPoint();
  external.points.push(point);
  return point;
}

const contextType: Type = nativeType<ExternalContext>("HxExternalContext", {
  fields: {
    lowerBound: limit("lowerBound", expectNumber),
    upperBound: limit("upperBound", expectNumber),
    evaluationLimit: limit("evaluationLimit", expectPositiveInt),
    evaluationPoints: { get: pointsOf },
    nbEvaluationPoints: { get: (self) => pointsOf(self).size },
    nanable: {
      get: ({ external }) => external.nanable,
      set: ({ external }, value) => {
        external.nanable = expectBoolean(value, "nanable");
      },
    },
  },
  methods: {
    // Black-box contexts hold the evaluation limit themselves, so the context also serves as these parameters.
    enableSurrogateModeling: [0, 0, enableSurrogateModeling],
    createEvaluationPoint: [0, 0, createPoint],
    getNbEvaluationPoints: [0, 0, (self) => pointsOf(self).size],
    getEvaluationPoint: [1, 1, (self, [position]) => pointsOf(self).index(position)],
  },
});
