import { Constraints, type Origin } from "./constraints.ts";
import { Op } from "./core/op.ts";
import { arrayOf, describeType, dimensionsOf, isNumeric, Kind, ModelError, type Type } from "./core/types.ts";
import { Graph, type Node } from "./graph.ts";
import { type FoldOp, ITERABLE } from "./operators/functions.ts";
import { operatorName } from "./operators/index.ts";
import { isIterable } from "./operators/operator.ts";
import { rewrite } from "./rewrite.ts";

export interface Objective {
  readonly node: Node;
  readonly maximize: boolean;
  readonly origin?: Origin;
}

/** Builds a lambda's body from its parameters. */
export type Body = (...parameters: Node[]) => Node;

const MAX_LAMBDA_DEPTH = 30;
const MAX_DOMAIN_SIZE = 2 ** 27;

/** The result types met so far, by operator and two numeric kinds. */
const binaryTypes = new Int8Array((Op.Xor + 1) << 4).fill(-1);

/** What a program states: expressions, constraints and ranked objectives. Faults throw `ModelError`. */
export class Model {
  readonly graph = new Graph();
  readonly decisions: Node[] = [];
  readonly constraints = new Constraints();
  readonly objectives: Objective[] = [];
  /** The first node of each lambda whose body is being built, outermost first. */
  private readonly openLambdas: Node[] = [];

  /** A numeric or interval decision. Bounds beyond what doubles count exactly are clamped. */
  decision(op: Op, lower = 0, upper = 1): Node {
    const isFloat = op === Op.FloatDecision;
    const limit = isFloat ? Number.MAX_VALUE / 4 : Number.MAX_SAFE_INTEGER;
    if (!(lower <= upper)) {
      throw new ModelError(
        `'${operatorName(op)}' has a lower bound, ${lower}, above its upper bound, ${upper}.`,
      );
    }
    const least = this.graph.constant(Math.max(-limit, Math.min(limit, lower)), isFloat);
    const most = this.graph.constant(Math.max(-limit, Math.min(limit, upper)), isFloat);
    const isInterval = op === Op.IntervalDecision || op === Op.OptionalIntervalDecision;
    this.checkOutsideLambdas();
    return this.listed(
      this.graph.appendBinary(op, isInterval ? Kind.Interval : op - Op.BoolDecision, least, most),
    );
  }

  collection(op: Op.ListDecision | Op.SetDecision, domainSize: number): Node {
    if (!(domainSize >= 1 && domainSize <= MAX_DOMAIN_SIZE)) {
      throw new ModelError(
        `'${operatorName(op)}' needs a size from 1 to ${MAX_DOMAIN_SIZE}, not ${domainSize}.`,
      );
    }
    const size = this.graph.constant(domainSize);
    this.checkOutsideLambdas();
    return this.listed(this.graph.append(op, op === Op.ListDecision ? Kind.List : Kind.Set, [size]));
  }

  /** Any operator that takes no lambda. */
  add(op: Op, operands: readonly Node[]): Node {
    for (const operand of operands) this.checkVisible(operand);
    return rewrite(this.graph, op, operands);
  }

  /** `add` for two operands. Most nodes are such, on numbers, and need neither an array nor a rewrite. */
  addBinary(op: Op, left: Node, right: Node): Node {
    const { graph } = this;
    const leftType = graph.types[left];
    const rightType = graph.types[right];
    const isPlain = op >= Op.Sum && op <= Op.Xor && leftType <= Kind.Float && rightType <= Kind.Float;
    if (!isPlain || (graph.scopes[left] | graph.scopes[right]) !== 0) return this.add(op, [left, right]);
    const signature = (op << 4) | (leftType << 2) | rightType;
    if (binaryTypes[signature] < 0) binaryTypes[signature] = graph.resultType(op, [left, right], 0);
    return graph.appendBinary(op, binaryTypes[signature], left, right);
  }

  /** `op(domain, x => term(x))`, or `op(domain)` without a term. */
  fold(op: FoldOp, domain: Node, term: Body = (element) => element): Node {
    return this.withLambda(Op.Fold, op, domain, term);
  }

  /** `array(domain, x => ...)`, `sort(domain, x => ...)` or `distinct(domain, x => ...)`. */
  map(op: Op.Generate | Op.Sort | Op.Distinct, domain: Node, body: Body): Node {
    return this.withLambda(op, 0, domain, body);
  }

  /** `array(domain, (x, previous) => ..., first)` */
  recurrence(domain: Node, body: Body, first: Node = this.graph.constant(0)): Node {
    this.checkVisible(first);
    return this.withLambda(Op.Generate, 0, domain, body, first);
  }

  constrain(node: Node, origin?: Origin): void {
    this.checkRoot(node, this.graph.typeOf(node) === Kind.Bool, "A constraint must be a boolean");
    this.constraints.add(node, origin);
  }

  addObjective(node: Node, maximize: boolean, origin?: Origin): void {
    this.checkRoot(node, isNumeric(this.graph.typeOf(node)), "An objective must be a number");
    this.objectives.push({ node, maximize, origin });
  }

  private checkOutsideLambdas(): void {
    if (this.openLambdas.length > 0) throw new ModelError("A decision cannot be created inside a lambda.");
  }

  private listed(decision: Node): Node {
    this.decisions.push(decision);
    return decision;
  }

  private withLambda(op: Op, payload: number, domain: Node, body: Body, first?: Node): Node {
    const { graph } = this;
    this.checkVisible(domain);
    const domainType = graph.typeOf(domain);
    if (!isIterable(domainType)) {
      throw new ModelError(
        `'${operatorName(op, payload)}' needs ${ITERABLE}, not ${describeType(domainType)}.`,
      );
    }
    const elementType = dimensionsOf(domainType) > 0 ? arrayOf(domainType, -1) : Kind.Int;
    const operands =
      first === undefined
        ? [domain, this.lambda([elementType], body)]
        : [domain, this.lambda([elementType, Math.max(graph.typeOf(first), Kind.Int)], body), first];
    return graph.append(op, graph.resultType(op, operands, payload), operands, payload);
  }

  private lambda(parameterTypes: Type[], build: Body): Node {
    const { graph, openLambdas } = this;
    const depth = openLambdas.length;
    if (depth === MAX_LAMBDA_DEPTH)
      throw new ModelError(`Lambdas nest at most ${MAX_LAMBDA_DEPTH} deep in a model.`);
    openLambdas.push(graph.size);
    try {
      const parameters = parameterTypes.map((type) => graph.append(Op.Parameter, type, [], depth));
      const body = build(...parameters);
      this.checkVisible(body);
      if (parameterTypes[1] === Kind.Int && graph.typeOf(body) === Kind.Float) this.widen(parameters[1]);
      return graph.append(Op.Lambda, graph.typeOf(body), [body, ...parameters], depth);
    } finally {
      openLambdas.pop();
    }
  }

  /** A recurrence's body turned out to be a float: so is `previous`, and whatever was built on it. */
  private widen(previous: Node): void {
    const { graph } = this;
    graph.types[previous] = Kind.Float;
    for (let node = previous + 1; node < graph.size; node++) {
      const op = graph.op(node);
      if (graph.scopes[node] === 0 || op === Op.Parameter) continue;
      graph.types[node] =
        op === Op.Lambda
          ? graph.typeOf(graph.operand(node, 0))
          : graph.resultType(op, graph.operands(node), graph.payload(node));
    }
  }

  private checkVisible(node: Node): void {
    const depth = this.graph.depthOf(node);
    if (depth >= 0 && !(node >= this.openLambdas[depth])) {
      throw new ModelError(
        "This expression depends on a lambda's parameter, so it has no meaning outside that lambda.",
      );
    }
  }

  private checkRoot(node: Node, hasRightType: boolean, rule: string): void {
    if (!hasRightType) throw new ModelError(`${rule}, not ${describeType(this.graph.typeOf(node))}.`);
    if (this.graph.scopes[node] !== 0) {
      throw new ModelError("A constraint or an objective cannot depend on a lambda's parameter.");
    }
  }
}
