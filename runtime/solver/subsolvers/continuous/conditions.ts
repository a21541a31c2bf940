import { type Graph, type Node, Op } from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import type { Problem } from "../../core/problem.ts";

/** `leftFactor × left - right - limit` must be at most 0, or exactly 0. */
export interface Row {
  readonly kind: "inequality" | "equality";
  readonly left: Node;
  readonly leftFactor?: number;
  readonly right?: Node;
  readonly limit: number;
}

type Condition =
  | Row
  | { readonly kind: "all" | "any"; readonly parts: readonly Condition[] }
  /** A boolean that no small step changes. */
  | { readonly kind: "fact"; readonly node: Node; readonly wanted: boolean };

type Read = (node: Node) => number;

const MOST_NESTING = 4;
const CONSTRAINTS_BETWEEN_CHECKPOINTS = 4096;

export function residualOf({ left, leftFactor = 1, right, limit }: Row, read: Read): number {
  return leftFactor * read(left) - (right === undefined ? 0 : read(right)) - limit;
}

/** The constraints on floats as signed rows, which unlike violations have no kink where they become active. */
export class Conditions {
  /** Of all branches. */
  readonly rows: Row[] = [];
  readonly facts: Node[] = [];
  private readonly graph: Graph;
  private readonly conditions: Condition[];

  constructor(
    { graph, constraints, violations }: Problem,
    private readonly varies: Uint8Array,
  ) {
    this.graph = graph;
    this.conditions = constraints.flatMap((constraint, index) => {
      if (index % CONSTRAINTS_BETWEEN_CHECKPOINTS === 0) checkpoint();
      if (!varies[constraint]) return [];
      const condition = this.parse(constraint, true, 0);
      return condition.kind === "fact" ? this.row("inequality", violations[index]) : condition;
    });
  }

  /** The rows to keep from a point on: of each disjunction, those of the branch that is nearest to holding. */
  select(read: Read): Row[] {
    const selected: Row[] = [];
    const follow = (condition: Condition): void => {
      if ("left" in condition) selected.push(condition);
      else if (condition.kind === "all") condition.parts.forEach(follow);
      else if (condition.kind === "any") {
        const distances = condition.parts.map((part) => distanceTo(part, read));
        follow(condition.parts[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))]);
      }
    };
    this.conditions.forEach(follow);
    return selected;
  }

  private parse(node: Node, wanted: boolean, depth: number): Condition {
    const op = this.graph.op(node);
    const operands = this.graph.operands(node);
    const [a, b, c] = operands;
    const part = (operand: Node, want = wanted): Condition => this.parse(operand, want, depth + 1);
    if (this.varies[node] && depth <= MOST_NESTING) {
      if (op === Op.Not) return part(a, !wanted);
      if (op === Op.And || op === Op.Or) {
        return {
          kind: (op === Op.And) === wanted ? "all" : "any",
          parts: operands.map((each) => part(each)),
        };
      }
      if (op === Op.If) {
        const whenTrue: Condition = { kind: "all", parts: [part(a, true), part(b)] };
        return { kind: "any", parts: [whenTrue, { kind: "all", parts: [part(a, false), part(c)] }] };
      }
      if (op === Op.Leq || op === Op.Lt) {
        return wanted ? this.row("inequality", a, b) : this.row("inequality", b, a);
      }
      if (op === (wanted ? Op.Eq : Op.Neq)) return this.row("equality", a, b);
    }
    this.facts.push(node);
    return { kind: "fact", node, wanted };
  }

  private row(kind: Row["kind"], left: Node, right?: Node): Row {
    const row = { kind, left, right, limit: 0 };
    this.rows.push(row);
    return row;
  }
}

/** Negative by the room to spare, so that the loosest branch is the one followed. */
function distanceTo(condition: Condition, read: Read): number {
  const never = Number.POSITIVE_INFINITY;
  if (condition.kind === "fact") return read(condition.node) === Number(condition.wanted) ? -never : never;
  if ("parts" in condition) {
    const combine = condition.kind === "all" ? Math.max : Math.min;
    return condition.parts.map((part) => distanceTo(part, read)).reduce((a, b) => combine(a, b));
  }
  const residual = residualOf(condition, read);
  if (Number.isNaN(residual)) return never;
  return condition.kind === "equality" ? Math.abs(residual) : residual;
}
