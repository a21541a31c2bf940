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
} from "./arguments.ts";
export { add, div, mod, mul, neg, pos, sub } from "./arithmetic.ts";
export { bitAnd, bitOr, bitXor, shiftLeft, shiftRight } from "./bits.ts";
export { apply, call, callable, invoke, orBuiltin, parameterCount } from "./calls.ts";
export { cast } from "./casts.ts";
export { type Catalogue, catalogue } from "./catalogue.ts";
export { callSuper, construct, constructSuper, defineClass, Instance, loadClass } from "./classes.ts";
export { eq, geq, gt, leq, lt, neq, order } from "./comparison.ts";
export { type Fail, fail, failing, LspError } from "./errors.ts";
export { caught, Thrown, thrown, toLspError } from "./exceptions.ts";
export { child, container, index, memberChild, setIndex, strictIndex } from "./indexing.ts";
export { bound, entries, range, rangeExclusive, values, walk } from "./iteration.ts";
export { ListView, Sequence, sequenceMethods } from "./list-view.ts";
export { and, choose, isFalse, isTrue, not, or, test } from "./logic.ts";
export { LspMap } from "./map.ts";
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
export { memberName } from "./names.ts";
export {
  type BinaryOperator,
  type NativeField,
  type NativeMembers,
  type NativeMethod,
  NativeObject,
  nativeType,
  Type,
} from "./native-object.ts";
export { formatFloat, parseFloatText, parseIntText, plainNumber } from "./number-text.ts";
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
} from "./numbers.ts";
export { quotient } from "./quotient.ts";
export { Range } from "./range.ts";
export { enter, leave } from "./resources.ts";
export { recordShape } from "./shape.ts";
export { copies, perSite } from "./sites.ts";
export { isWhitespace, stringType } from "./strings.ts";
export { describeValue, quote, toText, typeName } from "./text.ts";
export { is, isBool, isNil, mapType, typeOf } from "./types.ts";
export { type Callable, type Float, type Int, type Value, WholeFloat } from "./value.ts";
