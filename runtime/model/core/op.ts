/** Node operators. Operands are given where they are not evident; `operators/` defines each one. */
export enum Op {
  Constant,
  Table,
  External,
  Parameter,
  /** body, ...parameters */
  Lambda,

  /** lower, upper */
  BoolDecision,
  IntDecision,
  FloatDecision,
  IntervalDecision,
  OptionalIntervalDecision,
  /** domain size */
  ListDecision,
  SetDecision,

  Sum,
  Sub,
  Prod,
  Min,
  Max,
  Div,
  Mod,
  Abs,
  Dist,
  Sqrt,
  Log,
  Exp,
  Cos,
  Sin,
  Tan,
  Pow,
  Ceil,
  Floor,
  Round,

  Eq,
  Neq,
  Leq,
  Geq,
  Lt,
  Gt,
  Not,
  And,
  Or,
  Xor,
  If,

  Array,
  /** array, ...indices; or list, position */
  At,
  /** list, position: the older list read, which gives -1 out of range */
  AtOrMinusOne,
  /** ends, values */
  StepArray,
  /** ends, values, index */
  StepAt,
  Scalar,
  Piecewise,
  /** elements, [key lambda] */
  Sort,

  Count,
  IndexOf,
  Contains,
  Disjoint,
  Partition,
  Cover,
  Find,
  /** elements, [lambda] */
  Distinct,
  Intersection,
  Union,

  /** start, exclusive end */
  Range,
  Start,
  End,
  Length,
  Presence,
  Hull,

  /** domain, lambda. The payload is the operator that combines the terms. */
  Fold,
  /** domain, lambda, [first `previous`] */
  Generate,
  /** external function, ...arguments */
  Call,

  // Only the solver builds the rest.

  /** offset, then a coefficient and a term in turn */
  Linear,
  /** value, what to take when it is undefined */
  Fallback,
  /** ...collections: how many items occur again after their first occurrence */
  Repeated,
  /** ...collections: how many items of the domain occur in none */
  Missing,
}

export const isDecisionOp = (op: Op): boolean => op >= Op.BoolDecision && op <= Op.SetDecision;
export const isComparisonOp = (op: Op): boolean => op >= Op.Eq && op <= Op.Gt;
