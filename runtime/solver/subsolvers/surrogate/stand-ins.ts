import { dimensionsOf, type External, Kind, kindOf, numbersIn, type Value } from "../../../model/index.ts";
import { FunctionModel } from "./regression/function-model.ts";
import type { Belief } from "./regression/gaussian-process.ts";

/** How a costly function answers. A result that is known stands, except where noted. */
export type Mode =
  | "call"
  /** By a call, even at an evaluation point. */
  | "confirm"
  /** With an undefined value. */
  | "recall"
  | "predict"
  /** By predicting even known results, which then deviate by the noise. */
  | "smooth"
  /** By predicting, after fitting the model around these arguments. */
  | "fit"
  | "fit widely";

interface Answer {
  readonly model: FunctionModel;
  readonly args: readonly number[];
  readonly known: Value | undefined;
  readonly beliefs: Belief[] | undefined;
}

/** Takes the place of the costly functions in a graph. */
export class StandIns {
  /** In the latest pass: the calls whose results were not known, and the numbers that were predicted. */
  unknownCalls = 0;
  predictedResults = 0;
  private mode: Mode = "recall";
  private deviationsOf: (result: number) => number = () => 0;
  private readonly models: FunctionModel[] = [];
  /** Those of the point under way, in the order of its calls, for passes that only change the deviations. */
  private answers: Answer[] = [];
  private calls = 0;

  /** The fewest observations that any model has. */
  get observations(): number {
    return Math.min(...this.models.map(({ size }) => size));
  }

  beginPoint(mode: Mode): void {
    this.mode = mode;
    this.answers = [];
    this.beginPass(() => 0);
  }

  /** The predicted numbers are counted in the order of their calls, and each lies so far from its median. */
  beginPass(deviationsOf: (result: number) => number): void {
    this.deviationsOf = deviationsOf;
    this.calls = this.unknownCalls = this.predictedResults = 0;
  }

  replace(external: External): External {
    const { costly, resultType, lowerBound, upperBound } = external;
    if (!costly) return external;
    const modelsByDimension = new Map<number, FunctionModel>();
    const modelFor = (dimension: number): FunctionModel => {
      let model = modelsByDimension.get(dimension);
      if (model) return model;
      model = new FunctionModel(dimension);
      for (const known of costly.observations()) if (known.args.length === dimension) model.add(known);
      modelsByDimension.set(dimension, model);
      this.models.push(model);
      return model;
    };
    const draw = (belief: Belief): number => {
      const value = belief(this.deviationsOf(this.predictedResults++));
      return Math.max(
        lowerBound,
        Math.min(upperBound, kindOf(resultType) === Kind.Int ? Math.round(value) : value),
      );
    };
    const call = (values: Value[]): Value => {
      const args = numbersIn(values);
      const { known, beliefs } = this.answer(modelFor(args.length), args, () => external.call(values));
      if (known !== undefined) return known;
      if (!beliefs) return Number.NaN;
      return dimensionsOf(resultType) > 0 ? beliefs.map(draw) : draw(beliefs[0]);
    };
    return { resultType, lowerBound, upperBound, call };
  }

  private answer(model: FunctionModel, args: readonly number[], call: () => Value): Answer {
    const { mode } = this;
    let answer = this.answers[this.calls];
    if (answer?.model !== model || answer.args.some((value, axis) => value !== args[axis])) {
      if (mode === "fit" || mode === "fit widely") model.fit(args, mode === "fit widely");
      if (mode === "confirm" || (mode === "call" && model.resultAt(args) === undefined))
        model.add({ args, result: call() });
      const known = mode === "smooth" ? undefined : model.resultAt(args);
      answer = {
        model,
        args,
        known,
        beliefs:
          known !== undefined || mode === "recall" ? undefined : model.predict(args, mode === "smooth"),
      };
    }
    this.answers[this.calls++] = answer;
    if (answer.known === undefined) this.unknownCalls++;
    return answer;
  }
}
