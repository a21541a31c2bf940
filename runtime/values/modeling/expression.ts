import {
  describeType,
  dimensionsOf,
  isCollection,
  isIntegral,
  Kind,
  type Type as ModelType,
  type Node,
  Op,
  operatorName,
} from "../../model/index.ts";
import { expectString, nativeFunction } from "../core/arguments.ts";
import { ListView } from "../core/list-view.ts";
import {
  type BinaryOperator,
  type NativeMethod,
  NativeObject,
  nativeType,
  type Type,
} from "../core/native-object.ts";
import type { Callable, Value } from "../core/value.ts";
import { externalOf } from "./external-function.ts";
import { buildOperator } from "./nodes.ts";
import { isUndefinedExpression, isViolated, readValue, writeValue } from "./solution-access.ts";
import type { Workspace } from "./workspace.ts";

/** A node of a model, as a value of the program. */
export class Expression extends NativeObject {
  declare readonly workspace: Workspace;
  declare readonly node: Node;

  constructor(workspace: Workspace, node: Node) {
    super();
    this.workspace = workspace;
    this.node = node;
  }

  get type(): Type {
    return expressionType;
  }

  get modelType(): ModelType {
    return this.workspace.model.graph.typeOf(this.node);
  }

  get op(): Op {
    return this.workspace.model.graph.op(this.node);
  }

  get operator(): string {
    return operatorName(this.op, this.workspace.model.graph.payload(this.node));
  }

  override operate(operator: BinaryOperator, left: Value, right: Value): Value {
    return buildOperator(operator, left, right);
  }

  override callee(): Callable | undefined {
    const external = this.workspace.externals.get(this.node);
    return external && nativeFunction("call", 0, Infinity, (args) => external.buildCall(args));
  }

  override text(): string {
    return this.workspace.names.get(this.node) ?? `<${this.operator}: ${describeType(this.modelType)}>`;
  }
}

function query(answer: (self: Expression) => boolean): NativeMethod<Expression> {
  return [0, 0, answer];
}

function operandsOf({ workspace, node }: Expression): ListView {
  const { graph } = workspace.model;
  return new ListView(
    "HxOperands",
    () => graph.arity(node),
    (position) => workspace.expression(graph.operand(node, position)),
  );
}

function rename({ workspace, node }: Expression, value: Value): void {
  const name = expectString(value, "name");
  if (name === "") workspace.expectOpen().names.delete(node);
  else workspace.expectOpen().names.set(node, name);
}

const expressionType: Type = nativeType<Expression>("HxExpression", {
  fields: {
    value: { get: (self) => readValue(self), set: (self, value) => writeValue(self, value) },
    name: { get: ({ workspace, node }) => workspace.names.get(node) ?? "", set: rename },
    operator: { get: (self) => self.operator },
    nbOperands: { get: (self) => operandsOf(self).size },
    operands: { get: operandsOf },
    context: { get: (self) => externalOf(self, "context").context },
  },
  methods: {
    isConstant: query((self) => self.op === Op.Constant),
    isDecision: query(({ workspace, node }) => workspace.model.graph.isDecision(node)),
    isConstraint: query(({ workspace, node }) => workspace.model.constraints.has(node)),
    isObjective: query((self) => self.workspace.model.objectives.some(({ node }) => node === self.node)),
    isNamed: query(({ workspace, node }) => workspace.names.has(node)),
    isBool: query((self) => self.modelType === Kind.Bool),
    isInt: query((self) => isIntegral(self.modelType)),
    isDouble: query((self) => self.modelType === Kind.Float),
    isArray: query((self) => dimensionsOf(self.modelType) > 0),
    isCollection: query((self) => isCollection(self.modelType)),
    isRange: query((self) => self.modelType === Kind.Interval),
    isFunction: query((self) => self.modelType === Kind.Function),
    isUndefined: query((self) => isUndefinedExpression(self)),
    isViolated: query((self) => isViolated(self)),
  },
});
