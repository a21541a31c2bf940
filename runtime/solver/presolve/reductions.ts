import { type Graph, isNumeric, Kind, type Node, Op } from "../../model/index.ts";
import type { LinearForm, Weighted } from "../core/linear-form.ts";
import { defineEpigraphs } from "./epigraphs.ts";
import { RowReader } from "./rows.ts";
import type { Builder } from "./rules/builder.ts";
import { Reductions, type Stage, type Statement } from "./stage.ts";

/** An equality between more ints than this is a balance to search along, not a definition. */
const MOST_TERMS_IN_INT_DEFINITION = 3;

/** The permutations and lengths that a model states in so many words. Knowing them at once saves a rebuild. */
export function evidentReductions({ graph, constraints }: Statement): Reductions {
  const reductions = new Reductions();
  for (const constraint of constraints) {
    const op = graph.op(constraint);
    const first = graph.operand(constraint, 0);
    if (op === Op.Partition && graph.arity(constraint) === 1) fill(graph, reductions, first);
    else if (op === Op.Eq && graph.op(first) === Op.Count) {
      const list = graph.operand(first, 0);
      // Equal int constants are one node, and a list's operand is its size.
      if (graph.operand(constraint, 1) === graph.operand(list, 0)) fill(graph, reductions, list);
    } else if (op === Op.Eq) {
      const second = graph.operand(constraint, 1);
      fixLength(graph, reductions, first, second);
      fixLength(graph, reductions, second, first);
    }
  }
  return reductions;
}

/** A length that does not fit is left for the constraint to show. */
function fixLength(graph: Graph, reductions: Reductions, length: Node, constant: Node): void {
  const interval = graph.operand(length, 0);
  if (graph.op(length) !== Op.Length || graph.op(interval) !== Op.IntervalDecision) return;
  if (!graph.isConstant(constant) || graph.typeOf(constant) === Kind.Float) return;
  const [lower, upper] = graph.boundsOf(interval);
  const value = graph.payload(constant);
  if (value >= 0 && value <= upper - lower) reductions.lengths.set(interval, value);
}

/** Reads what the constraints say about single decisions. */
export function findReductions(stage: Stage): Reductions {
  const { builder, graph } = stage;
  const reductions = new Reductions();
  const rows = new RowReader(graph);
  const equalities: [Node, LinearForm][] = [];
  for (const constraint of stage.constraints) {
    const op = graph.op(constraint);
    const first = graph.operand(constraint, 0);
    if (op === Op.BoolDecision) narrow(graph, reductions, constraint, 1, 1);
    else if (op === Op.Not && graph.isDecision(first)) narrow(graph, reductions, first, 0, 0);
    else if ((op === Op.Partition || op === Op.Cover) && graph.arity(constraint) === 1)
      fill(graph, reductions, first);
    else if (op === Op.Or && graph.arity(constraint) === 2 && stage.guards.size > 0) {
      const second = graph.operand(constraint, 1);
      boundIfPresent(stage, reductions, rows, first, second);
      boundIfPresent(stage, reductions, rows, second, first);
    } else if (op === Op.Eq || op === Op.Leq) {
      const form = rows.read(constraint);
      if (form.terms.size === 1) bound(builder, reductions, form, op === Op.Eq);
      else if (op === Op.Eq) equalities.push([constraint, form]);
    }
  }
  for (const [equality, form] of equalities) define(builder, reductions, equality, form);
  // Each of the above changes what the others may assume of a decision's uses.
  if (reductions.isEmpty) defineEpigraphs(stage, reductions);
  return reductions;
}

function fill(graph: Graph, reductions: Reductions, list: Node): void {
  if (graph.op(list) === Op.ListDecision && graph.payload(list) === 0) reductions.permutations.add(list);
}

/** An empty domain is left for the constraints to show. */
function narrow(graph: Graph, reductions: Reductions, decision: Node, least: number, most: number): void {
  const [oldLower, oldUpper] = reductions.domains.get(decision) ?? graph.boundsOf(decision);
  const isFloat = graph.typeOf(decision) === Kind.Float;
  const lower = Math.max(oldLower, isFloat ? least : Math.ceil(least));
  const upper = Math.min(oldUpper, isFloat ? most : Math.floor(most));
  if (lower <= upper && (lower > oldLower || upper < oldUpper))
    reductions.domains.set(decision, [lower, upper]);
}

function bound(
  builder: Builder,
  reductions: Reductions,
  { offset, terms }: LinearForm,
  isEquality: boolean,
): void {
  const { graph } = builder;
  const [[term, coefficient]] = terms;
  const limit = -offset / coefficient;
  const isExact = !builder.isIntegral(term) || (Number.isInteger(offset) && Number.isInteger(coefficient));
  if (!Number.isFinite(limit) || !isExact) return;
  const least = isEquality || coefficient < 0 ? limit : Number.NEGATIVE_INFINITY;
  const most = isEquality || coefficient > 0 ? limit : Number.POSITIVE_INFINITY;
  if (graph.isDecision(term)) narrow(graph, reductions, term, least, most);
  else if (graph.op(term) === Op.Count && least === builder.bounds.upper[term])
    fill(graph, reductions, graph.operand(term, 0));
}

/** `!presence(t) || length(t) == 5` may as well fix the length of an absent `t`. */
function boundIfPresent(
  { builder, graph, guards }: Stage,
  reductions: Reductions,
  rows: RowReader,
  absence: Node,
  comparison: Node,
): void {
  const op = graph.op(comparison);
  if (graph.op(absence) !== Op.Not || (op !== Op.Eq && op !== Op.Leq)) return;
  const form = rows.read(comparison);
  const [term] = form.terms.keys();
  if (form.terms.size === 1 && guards.get(term) === graph.operand(absence, 0))
    bound(builder, reductions, form, op === Op.Eq);
}

/** Turns one decision of an equality into an expression of the other terms. */
function define(builder: Builder, reductions: Reductions, equality: Node, form: LinearForm): void {
  const { graph } = builder;
  const sides = graph.operands(equality);
  const isAllInts = sides.every((side) => builder.isIntegral(side));
  const canDefine = ([term, coefficient]: Weighted): boolean => {
    if (!graph.isDecision(term) || !isNumeric(graph.typeOf(term)) || reductions.definitions.has(term))
      return false;
    if (graph.typeOf(term) === Kind.Float) return coefficient !== 0 && !builder.keepsOrder;
    if (!isAllInts || Math.abs(coefficient) !== 1) return false;
    if (builder.isBool(term)) return sides.includes(term) && sides.every((side) => builder.isBool(side));
    return sides.includes(term) || form.terms.size <= MOST_TERMS_IN_INT_DEFINITION;
  };
  // The decision that stands alone is the one meant; else the latest, such as an end after its start.
  const candidates = [...form.terms].filter(canDefine);
  const chosen = candidates.find(([term]) => sides.includes(term)) ?? candidates.at(-1);
  if (!chosen) return;
  const [decision, coefficient] = chosen;
  const others = [...form.terms].filter(([term]) => term !== decision);
  const definition = builder.sum(
    others.map(([term, weight]) => [term, -weight / coefficient]),
    -form.offset / coefficient,
  );
  if (builder.isBool(decision) && !builder.isBool(definition)) return;
  reductions.definitions.set(decision, definition);
  reductions.implied.set(equality, decision);
}
