import { Evaluator, Kind, Op, operatorName, operatorOf } from "../../model/index.ts";
import {
  applyMethod,
  build,
  type Callable,
  Expression,
  expectFunction,
  fail,
  fromModel,
  involvesModel,
  LspMap,
  nativeFunction,
  openWorkspace,
  Sequence,
  toNode,
  type Value,
  Workspace,
  wrongArgumentCount,
} from "../../values/index.ts";
import { buildOver, withoutHoles } from "./lambdas.ts";

// The operators on arrays, collections and intervals.

function operator(op: Op, run: (args: Value[]) => Value): Callable {
  const [fewest, most] = operatorOf(op).arity;
  return nativeFunction(operatorName(op), fewest, most, run);
}

/** An operator that gives an array, a set or an interval, which only a model can hold. */
function structure(op: Op): Callable {
  return operator(op, (args) => build(op, args.map(withoutHoles)));
}

/** On plain maps and ranges, asks a model of its own, so that both modes have one meaning. */
function measure(op: Op, args: Value[]): Value {
  const operands = args.map(withoutHoles);
  if (operands.some((operand) => operand instanceof Expression) || operands.some(involvesModel)) {
    return build(op, operands);
  }
  const scratch = new Workspace();
  const { node, modelType } = build(op, operands, scratch);
  const value = new Evaluator(scratch.model.graph).valueOf(node);
  return modelType === Kind.Bool && !Number.isNaN(value) ? value === 1 : fromModel(value, modelType);
}

/** An operator that gives a number. */
function measuring(op: Op): Callable {
  return operator(op, (args) => measure(op, args));
}

/** An operator that old programs also write for the string method of the same name. */
function alsoOnStrings(op: Op): Callable {
  const name = operatorName(op);
  return nativeFunction(name, operatorOf(op).arity[0], Infinity, (args) =>
    typeof args[0] === "string" ? applyMethod(args[0], name, args.slice(1)) : measure(op, args),
  );
}

/** Collections or intervals may come as one map. */
function spread(args: Value[]): Value[] {
  return args.length === 1 && args[0] instanceof LspMap ? args[0].values() : args;
}

function spreading(op: Op): Callable {
  return operator(op, (args) => build(op, spread(args)));
}

function hull(args: Value[]): Expression {
  const [domain, lambda] = args;
  if (args.length !== 2 || typeof lambda !== "function") return build(Op.Hull, spread(args));
  return buildOver("hull", domain, lambda, ({ model }, node, body) =>
    model.add(Op.Hull, [model.map(Op.Generate, node, body)]),
  );
}

/** `sort` and `distinct`, which take a lambda or none. */
function mapping(op: Op.Sort | Op.Distinct): Callable {
  const name = operatorName(op);
  return operator(op, (args) => {
    if (args.length === 1) return build(op, args.map(withoutHoles));
    const lambda = expectFunction(args[1], name);
    return buildOver(name, args[0], lambda, ({ model }, domain, body) => model.map(op, domain, body));
  });
}

function arrayOfElements(args: Value[], name: string): Expression {
  const workspace = openWorkspace();
  if (args.includes(undefined)) fail("operand-type", name, "nil");
  const elements = args.length === 1 && args[0] instanceof LspMap ? args[0] : new LspMap(args);
  return workspace.expression(toNode(workspace, elements, name));
}

function array(args: Value[]): Expression {
  const [domain, lambda, first] = args;
  if (typeof lambda !== "function") return arrayOfElements(args, "array");
  const most = lambda.length === 2 ? 3 : 2;
  if (args.length > most) wrongArgumentCount("array", 2, args.length, most);
  return buildOver("array", domain, lambda, (workspace, node, body) => {
    if (lambda.length !== 2) return workspace.model.map(Op.Generate, node, body);
    return workspace.model.recurrence(node, body, toNode(workspace, args.length === 3 ? first : 0, "array"));
  });
}

function constArray(args: Value[]): Expression {
  if (args.some(involvesModel)) fail("argument-type", "constArray", "constants", "a model expression");
  return arrayOfElements(args, "constArray");
}

function count([container]: Value[]): Value {
  if (container instanceof LspMap || container instanceof Sequence) return container.size;
  return measure(Op.Count, [container]);
}

/** In a map with holes, such as one keyed from 1, the answer is still the key. */
function find([collections, item]: Value[]): Value {
  const compact = withoutHoles(collections);
  const position = build(Op.Find, [compact, item]);
  if (compact === collections) return position;
  const keys = new LspMap([-1, ...(collections as LspMap).keys()]);
  return build(Op.At, [keys, build(Op.Sum, [position, 1])]);
}

export const structureGlobals = {
  array: nativeFunction("array", 0, Infinity, array),
  constArray: nativeFunction("constArray", 0, Infinity, constArray),
  stepArray: structure(Op.StepArray),
  scalar: measuring(Op.Scalar),
  piecewise: measuring(Op.Piecewise),
  sort: mapping(Op.Sort),
  distinct: mapping(Op.Distinct),
  count: operator(Op.Count, count),
  indexOf: alsoOnStrings(Op.IndexOf),
  contains: measuring(Op.Contains),
  find: operator(Op.Find, find),
  partition: spreading(Op.Partition),
  disjoint: spreading(Op.Disjoint),
  cover: spreading(Op.Cover),
  intersection: operator(Op.Intersection, (args) => build(Op.Intersection, spread(args).map(withoutHoles))),
  union: structure(Op.Union),
  hull: operator(Op.Hull, hull),
  start: measuring(Op.Start),
  end: measuring(Op.End),
  length: alsoOnStrings(Op.Length),
  presence: measuring(Op.Presence),
} satisfies Record<string, Callable>;
