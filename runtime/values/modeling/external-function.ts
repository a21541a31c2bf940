import {
  arrayOf,
  type CostlyFunction,
  dimensionsOf,
  type Graph,
  isCollection,
  isUndefined,
  Kind,
  kindOf,
  type Sequence as ModelSequence,
  type Type as ModelType,
  type Value as ModelValue,
  type Node,
  type Observation,
  Op,
} from "../../model/index.ts";
import { wrongArgument, wrongArgumentCount } from "../core/arguments.ts";
import { invoke } from "../core/calls.ts";
import { fail } from "../core/errors.ts";
import { Sequence } from "../core/list-view.ts";
import { LspMap } from "../core/map.ts";
import { numberOf } from "../core/numbers.ts";
import { describeValue } from "../core/text.ts";
import type { Callable, Value } from "../core/value.ts";
import { CallBudget } from "./call-budget.ts";
import type { EvaluationPoint } from "./evaluation-point.ts";
import { Expression } from "./expression.ts";
import { ExternalContext } from "./external-context.ts";
import { toNode } from "./nodes.ts";
import { ArgumentValues, fromModel, UndefinedArgument } from "./views.ts";
import { openWorkspace, type Workspace } from "./workspace.ts";

/** Turns the operands' values into the arguments of the program's function, if it can take them. */
type Passing = (values: ModelValue[]) => Value[] | undefined;

/** A function of the program that the search calls, with what its `context` declares about it. */
export class ExternalFunction implements CostlyFunction {
  readonly context: ExternalContext = new ExternalContext(this);
  readonly expression: Expression;
  lowerBound = -Infinity;
  upperBound = Infinity;
  nanable = true;
  readonly budget = new CallBudget();
  readonly points: EvaluationPoint[] = [];
  readonly calls: Node[] = [];
  private readonly body: Callable;
  private readonly resultType: ModelType;
  private readonly alwaysPacks: boolean;
  /** The model hands over bare numbers, so each list of operand types gets a node that knows them. */
  private readonly nodesByOperandTypes = new Map<string, Node>();

  constructor(workspace: Workspace, body: Callable, resultType: ModelType, alwaysPacks: boolean) {
    this.body = body;
    this.resultType = resultType;
    this.alwaysPacks = alwaysPacks;
    this.expression = workspace.expression(this.addNode(workspace, () => []));
    workspace.externals.set(this.expression.node, this);
  }

  get evaluationLimit(): number {
    return this.budget.limit;
  }

  set evaluationLimit(limit: number) {
    this.budget.limit = limit;
  }

  get callsLeft(): number {
    return this.budget.callsLeft;
  }

  get isSlow(): boolean {
    return this.budget.isSlow;
  }

  observations(): Observation[] {
    const given = this.points.flatMap(({ args, returnValue }) =>
      returnValue === undefined
        ? []
        : [{ args: args.map((value) => numberOf(value) as number), result: this.converted(returnValue) }],
    );
    return [...given, ...this.budget.observations];
  }

  /** `call(f, ...operands)` */
  buildCall(operands: readonly Value[]): Expression {
    const workspace = openWorkspace();
    const { model } = workspace;
    const [, ...nodes] = [this.expression, ...operands].map((operand) => toNode(workspace, operand, Op.Call));
    const types = nodes.map((node) => model.graph.typeOf(node));
    const signature = types.join();
    const callee = this.nodesByOperandTypes.get(signature) ?? this.addNode(workspace, this.passing(types));
    this.nodesByOperandTypes.set(signature, callee);
    const call = model.add(Op.Call, [callee, ...nodes]);
    const hasComputedFloats = nodes.some((node) => isComputedFloat(model.graph, node));
    this.budget.addCallSite(hasComputedFloats, model.graph.scopes[call] !== 0);
    this.calls.push(call);
    return workspace.expression(call);
  }

  private addNode(workspace: Workspace, pass: Passing): Node {
    const declared = this;
    const node: Node = workspace.model.graph.external({
      resultType: this.resultType,
      call: (values) =>
        (workspace.trustsKnownPoints ? this.knownResult(values) : undefined) ??
        this.budget.resultOf(node, values, () => this.evaluate(pass(values))),
      // The context may still change after the call is built.
      get lowerBound(): number {
        return declared.lowerBound;
      },
      get upperBound(): number {
        return declared.upperBound;
      },
      get costly(): CostlyFunction | undefined {
        return declared.budget.isModelled ? declared : undefined;
      },
    });
    return node;
  }

  private passing(types: readonly ModelType[]): Passing {
    const parameters = this.body.length;
    if (parameters === 1 && (this.alwaysPacks || types.length !== 1 || hasElements(types[0]))) {
      return packing(types);
    }
    if (parameters !== types.length && this.body.native === undefined) {
      wrongArgumentCount(this.body.name, parameters, types.length);
    }
    // A parameter of its own cannot be asked whether it is undefined.
    return (values) =>
      values.some(isUndefined)
        ? undefined
        : values.map((value, position) => fromModel(value, types[position]));
  }

  private knownResult(values: readonly ModelValue[]): ModelValue | undefined {
    const result = this.points.find((point) => point.isAt(values))?.returnValue;
    return result === undefined ? undefined : this.converted(result);
  }

  private evaluate(args: Value[] | undefined): ModelValue {
    if (args === undefined) return Number.NaN;
    try {
      return this.converted(invoke(this.body, undefined, args));
    } catch (error) {
      if (error instanceof UndefinedArgument) return Number.NaN;
      throw error;
    }
  }

  private converted(result: Value): ModelValue {
    if (dimensionsOf(this.resultType) === 0) return this.checked(result);
    if (result instanceof LspMap) return result.values().map((element) => this.checked(element));
    if (result instanceof Sequence) return result.elements().map((element) => this.checked(element));
    return fail("external-result", describeValue(result), "but it must return a map of numbers");
  }

  private checked(result: Value): number {
    const number = numberOf(result);
    const problem = number === undefined ? "but it must return a number" : this.problemWith(number);
    return problem === undefined
      ? (number as number)
      : fail("external-result", describeValue(result), problem);
  }

  private problemWith(number: number): string | undefined {
    if (Number.isNaN(number)) return this.nanable ? undefined : "but its 'context.nanable' is false";
    if (kindOf(this.resultType) === Kind.Int && !Number.isInteger(number)) return "but it must return an int";
    if (number < this.lowerBound) return `below its lower bound, ${this.lowerBound}`;
    return number > this.upperBound ? `above its upper bound, ${this.upperBound}` : undefined;
  }
}

export function externalOf(value: Value, user: string): ExternalFunction {
  const external = value instanceof Expression ? value.workspace.externals.get(value.node) : undefined;
  return external ?? wrongArgument(user, "an external function", value);
}

/** Whether a node holds floats that come from arithmetic, and are not merely read. */
function isComputedFloat(graph: Graph, node: Node): boolean {
  if (kindOf(graph.typeOf(node)) !== Kind.Float) return false;
  const op = graph.op(node);
  if (op === Op.At) return isComputedFloat(graph, graph.operand(node, 0));
  if (op === Op.Array) return graph.operands(node).some((element) => isComputedFloat(graph, element));
  return op !== Op.FloatDecision && op !== Op.Constant && op !== Op.Table;
}

const hasElements = (type: ModelType): boolean => isCollection(type) || dimensionsOf(type) > 0;

/** All values in one argument, with the elements of collections and arrays spliced in, unless undefined. */
function packing(types: readonly ModelType[]): Passing {
  const elementTypes = types.map((type) => {
    if (isCollection(type)) return Kind.Int;
    return dimensionsOf(type) > 0 ? arrayOf(type, -1) : type;
  });
  const typeAt = (position: number): ModelType => elementTypes[position];
  if (!types.some(hasElements)) return (values) => [new ArgumentValues(values, typeAt)];
  const spread = (value: ModelValue, type: ModelType): ModelSequence =>
    hasElements(type) && !isUndefined(value) ? (value as ModelSequence) : [value];
  if (types.length === 1) return ([only]) => [new ArgumentValues(spread(only, types[0]), () => typeAt(0))];
  return (values) => {
    const spliced: ModelValue[] = [];
    const splicedTypes: ModelType[] = [];
    values.forEach((value, operand) => {
      for (const element of spread(value, types[operand])) {
        spliced.push(element);
        splicedTypes.push(elementTypes[operand]);
      }
    });
    return [new ArgumentValues(spliced, (position) => splicedTypes[position])];
  };
}
