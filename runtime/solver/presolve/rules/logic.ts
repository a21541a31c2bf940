import { evaluateOperator, isNumeric, type Node, Op, toleranceAt } from "../../../model/index.ts";
import { assuming } from "./assume.ts";
import type { Builder } from "./builder.ts";
import { distinct, type Rule, type Rules } from "./rule.ts";
import { isModest } from "./sums.ts";

/** Whether `a > b` for certain, and by more than a constraint on floats would forgive. */
function exceeds(builder: Builder, a: Node, b: Node): boolean {
  const least = builder.bounds.lower[a];
  const most = builder.bounds.upper[b];
  if (builder.isIntegral(a) && builder.isIntegral(b)) return least > most;
  return least - most > 2 * toleranceAt(least, most);
}

/** Whether `a < b` is `a + 1 <= b`. It takes ints, and where they can tie beyond 2^53, the 1 is lost. */
export function differByUnits(builder: Builder, a: Node, b: Node): boolean {
  const { lower, upper } = builder.bounds;
  const isSafe = (side: Node): boolean => Math.max(-lower[side], upper[side]) <= Number.MAX_SAFE_INTEGER;
  return builder.isIntegral(a) && builder.isIntegral(b) && (isSafe(a) || isSafe(b));
}

/** The outcome of a comparison that the bounds settle. */
function settled(builder: Builder, op: Op, a: Node, b: Node): number | undefined {
  const { lower, upper } = builder.bounds;
  if (a === builder.undefined || b === builder.undefined) return Number.NaN;
  if (!builder.isTotal(a) || !builder.isTotal(b)) return undefined;
  if (op === Op.Lt) return upper[a] < lower[b] ? 1 : a === b || lower[a] >= upper[b] ? 0 : undefined;
  if (op === Op.Leq) return a === b || upper[a] <= lower[b] ? 1 : exceeds(builder, a, b) ? 0 : undefined;
  if (a === b) return Number(op === Op.Eq);
  return exceeds(builder, a, b) || exceeds(builder, b, a) ? Number(op === Op.Neq) : undefined;
}

/** A boolean compared with a constant is that boolean or its negation. */
function asLiteral(builder: Builder, op: Op, a: Node, b: Node): Node | undefined {
  const [flag, other] = builder.graph.isConstant(a) ? [b, a] : [a, b];
  const value = builder.constantOf(other);
  if (value === undefined || !builder.isBool(flag) || !builder.isIntegral(other)) return undefined;
  const outcome = (x: number): unknown => evaluateOperator(op, flag === a ? [x, value] : [value, x], 0);
  if (outcome(0) === outcome(1)) return undefined;
  return outcome(1) === 1 ? flag : builder.make(Op.Not, [flag]);
}

/** `x - 9 <= 0` on ints is `x <= 9`. */
function withoutOffset(builder: Builder, op: Op, a: Node, b: Node): Node | undefined {
  const { graph } = builder;
  const [sum, limit] = graph.isConstant(a) ? [b, a] : [a, b];
  if (graph.op(sum) !== Op.Linear || graph.arity(sum) !== 3 || !graph.isConstant(limit)) return undefined;
  const [offset, coefficient, term] = graph.operands(sum);
  if (graph.payload(coefficient) !== 1 || !builder.isIntegral(sum) || !builder.isIntegral(limit))
    return undefined;
  const moved = builder.minus(limit, offset);
  return builder.make(op, sum === a ? [term, moved] : [moved, term]);
}

const comparison =
  (op: Op): Rule =>
  (builder, [a, b]) => {
    const { graph } = builder;
    const outcome = settled(builder, op, a, b);
    if (outcome !== undefined) return builder.constant(outcome);
    if (op === Op.Lt && differByUnits(builder, a, b)) {
      return builder.make(Op.Leq, graph.isConstant(b) ? [a, builder.plus(b, -1)] : [builder.plus(a, 1), b]);
    }
    const simpler = asLiteral(builder, op, a, b) ?? withoutOffset(builder, op, a, b);
    if (simpler !== undefined || op === Op.Lt || op === Op.Leq) return simpler;
    // Equalities keep a constant on the right, and other operands ascending.
    const swaps = graph.isConstant(a) === graph.isConstant(b) ? a > b : graph.isConstant(a);
    const [left, right] = swaps ? [b, a] : [a, b];
    if (
      builder.isIntegral(left) &&
      builder.isIntegral(right) &&
      graph.isConstant(right) &&
      graph.op(left) === Op.Count &&
      graph.payload(right) === 0
    ) {
      return builder.make(Op.Leq, op === Op.Eq ? [left, right] : [builder.constant(1), left]);
    }
    return builder.keep(op, [left, right]);
  };

function negation(builder: Builder, [operand]: readonly Node[]): Node | undefined {
  const { graph } = builder;
  const op = graph.op(operand);
  if (op === Op.Not) return graph.operand(operand, 0);
  if (op !== Op.Eq && op !== Op.Neq && op !== Op.Leq) return undefined;
  // Turning a comparison of floats around would give it a tolerance, or take one away.
  const [a, b] = graph.operands(operand);
  if (!builder.isIntegral(a) || !builder.isIntegral(b)) return undefined;
  return op === Op.Leq ? builder.make(Op.Lt, [b, a]) : builder.make(op === Op.Eq ? Op.Neq : Op.Eq, [a, b]);
}

const junction =
  (op: Op.And | Op.Or): Rule =>
  (builder, written) => {
    const deciding = Number(op === Op.Or);
    const operands = assuming(builder, written, 1 - deciding, written);
    if (operands.some((operand) => builder.constantOf(operand) === deciding))
      return builder.constant(deciding);
    const open = distinct(operands).filter((operand) => builder.constantOf(operand) !== 1 - deciding);
    if (open.length === 0) return builder.constant(1 - deciding);
    return open.length === 1 ? open[0] : builder.keep(op, open);
  };

function choice(builder: Builder, [condition, whenTrue, whenFalse]: readonly Node[]): Node | undefined {
  const { graph } = builder;
  if (builder.constantOf(condition) === 1) return whenTrue;
  if (builder.constantOf(condition) === 0) return whenFalse;
  if (whenTrue === whenFalse && builder.isTotal(condition)) return whenTrue;
  if (graph.op(condition) === Op.Not)
    return builder.make(Op.If, [graph.operand(condition, 0), whenFalse, whenTrue]);
  const [ifTrue] = assuming(builder, [condition], 1, [whenTrue]);
  const [ifFalse] = assuming(builder, [condition], 0, [whenFalse]);
  if (ifTrue !== whenTrue || ifFalse !== whenFalse) return builder.make(Op.If, [condition, ifTrue, ifFalse]);
  if (builder.constantOf(whenFalse) === 1 && builder.isBool(whenTrue) && builder.isTotal(condition))
    return builder.make(Op.Or, [builder.make(Op.Not, [condition]), whenTrue]);
  if (!isNumeric(graph.typeOf(whenTrue)) || !builder.isTotal(whenTrue) || !builder.isTotal(whenFalse))
    return undefined;
  const a = builder.constantOf(whenTrue);
  const b = builder.constantOf(whenFalse);
  if (a !== undefined && b !== undefined && isModest(b) && b + (a - b) === a && a !== b)
    return builder.sum([[condition, a - b]], b);
  if (b === 0 && a !== 0) return builder.make(Op.Prod, [condition, whenTrue]);
  if (a === 0 && b !== 0) return builder.make(Op.Prod, [builder.make(Op.Not, [condition]), whenFalse]);
  return undefined;
}

export const logicRules: Rules = {
  [Op.Eq]: comparison(Op.Eq),
  [Op.Neq]: comparison(Op.Neq),
  [Op.Leq]: comparison(Op.Leq),
  [Op.Lt]: comparison(Op.Lt),
  [Op.Geq]: (builder, [a, b]) => builder.make(Op.Leq, [b, a]),
  [Op.Gt]: (builder, [a, b]) => builder.make(Op.Lt, [b, a]),
  [Op.Not]: negation,
  [Op.And]: junction(Op.And),
  [Op.Or]: junction(Op.Or),
  [Op.Xor]: (_, operands) => (operands.length === 1 ? operands[0] : undefined),
  [Op.If]: choice,
};
