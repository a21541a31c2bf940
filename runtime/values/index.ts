export { add, div, mod, mul, neg, pos, sub } from "./arithmetic.ts";
export { bitAnd, bitOr, bitXor, shiftLeft, shiftRight } from "./bits.ts";
export { cast } from "./casts.ts";
export { callSuper, construct, constructSuper, defineClass, Instance, loadClass } from "./classes.ts";
export { eq, geq, gt, leq, lt, neq, order } from "./comparison.ts";
export {
  expectBoolean,
  expectFunction,
  expectInt,
  expectMap,
  expectNumber,
  expectString,
  nativeFunction,
  wrongArgument,
  wrongArgumentCount,
} from "./core/arguments.ts";
export { apply, call, callable, invoke, orBuiltin, parameterCount } from "./core/calls.ts";
export { type Catalogue, catalogue } from "./core/catalogue.ts";
export { type Fail, fail, failing, LspError } from "./core/errors.ts";
export { ListView, Sequence, sequenceMethods } from "./core/list-view.ts";
export { LspMap } from "./core/map.ts";
export { memberName } from "./core/names.ts";
export {
  type BinaryOperator,
  type NativeField,
  type NativeMembers,
  type NativeMethod,
  NativeObject,
  nativeType,
  Type,
} from "./core/native-object.ts";
export { formatFloat, parseFloatText, parseIntText, plainNumber } from "./core/number-text.ts";
export {
  booleanOf,
  exactInt,
  float,
  fromBigInt,
  intOf,
  isBox,
  isDouble,
  isInt,
  numberOf,
  unbox,
  wholeNumberOf,
} from "./core/numbers.ts";
export { Range } from "./core/range.ts";
export { recordShape } from "./core/shape.ts";
export { copies, perSite } from "./core/sites.ts";
export { describeValue, quote, toText, typeName } from "./core/text.ts";
export { type Callable, type Float, type Int, type Value, WholeFloat } from "./core/value.ts";
export { caughtValue, Thrown, thrown, toLspError } from "./exceptions.ts";
export { child, container, index, memberChild, setIndex, strictIndex } from "./indexing.ts";
export { bound, entries, range, rangeExclusive, values, walk } from "./iteration.ts";
export { and, choose, isFalse, isTrue, not, or, test } from "./logic.ts";
export { mapFrom, mapOf, recordOf } from "./map-literals.ts";
export { enterMember, readMember, send, writeMember } from "./member-sites.ts";
export { applyMethod, callMethod, member, setMember } from "./members.ts";
export { involvesModel } from "./modeling/arrays.ts";
export { EvaluationPoint } from "./modeling/evaluation-point.ts";
export { Expression } from "./modeling/expression.ts";
export { ExternalContext } from "./modeling/external-context.ts";
export { ExternalFunction, externalOf } from "./modeling/external-function.ts";
export { build, buildBinary, toNode } from "./modeling/nodes.ts";
export { isUndefinedExpression, isViolated, readValue, writeValue } from "./modeling/solution-access.ts";
export { constraint, link, maximize, minimize, plain, type Site } from "./modeling/statements.ts";
export { ArgumentValues, ArrayValue, CollectionValue, fromModel, IntervalValue } from "./modeling/views.ts";
export {
  activate,
  activeWorkspace,
  isModeling,
  openWorkspace,
  type State,
  Workspace,
} from "./modeling/workspace.ts";
export { classMembers, Module, type ModuleTraits, nativeModule } from "./module.ts";
export { quotient } from "./quotient.ts";
export { enter, leave } from "./resources.ts";
export { isWhitespace, stringType } from "./strings.ts";
export { is, isBool, isNil, mapType, typeOf } from "./types.ts";
