// The one walk over a file's tree. Rules read its result, so that none needs a walk of its own.
import type { Unit } from "../../analyze/program.ts";
import type { Variable } from "../../analyze/scope.ts";
import type * as ast from "../../ast/nodes.ts";
import { operandsOf } from "../../ast/queries.ts";

export type Declaration = ast.FunctionDeclaration | ast.ClassDeclaration;
export type Node = ast.Expression | ast.Statement | ast.Iterator | ast.Field | ast.Method | Declaration;
type Kind = Node["kind"];
type OfKind<K extends Kind, N = Node> = N extends { kind: infer Own } ? (K extends Own ? N : never) : never;

/** A node in its surroundings. */
export interface Visit<N extends Node = Node> {
  readonly node: N;
  readonly parent?: Visit;
  readonly declaration: Declaration;
}

/** Names appear where they are used or assigned, but not where they are declared. */
function childrenOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "Class":
      return [node.parent, ...node.members];
    case "Field":
      return [node.initializer?.value];
    case "Function":
    case "Method":
    case "Lambda":
      return [node.body];
    case "Block":
      return node.statements;
    case "ExpressionStatement":
      return [node.expression];
    case "Assignment":
      return [...node.iterators, node.target, node.value];
    case "Local":
      return [node.assignment];
    case "If":
      return [...node.branches.flatMap(({ condition, body }) => [condition, body]), node.otherwise];
    case "For":
      return [...node.iterators, node.body];
    case "Iterator":
      return [node.domain, node.filter];
    case "While":
    case "DoWhile":
      return [node.condition, node.body];
    case "Return":
    case "Throw":
    case "ModelStatement":
      return [node.value];
    case "Try":
      return [node.body, node.handler];
    case "With":
      return [node.resource, node.body];
    case "Call":
      return [node.callee, ...node.iterators, ...node.args];
    case "Break":
    case "Continue":
      return [];
    default:
      return operandsOf(node);
  }
}

export class Survey {
  private readonly byKind = new Map<Kind, Visit[]>();
  private readonly byVariable = new Map<Variable, Visit<ast.Name>[]>();

  constructor(readonly unit: Unit) {
    for (const declaration of unit.module.declarations) this.visit({ node: declaration, declaration });
  }

  /** In source order. */
  all<K extends Kind>(kind: K): readonly Visit<OfKind<K>>[] {
    return (this.byKind.get(kind) ?? []) as Visit<OfKind<K>>[];
  }

  variableOf(node: Node): Variable | undefined {
    return node.kind === "Name" ? this.unit.analysis.variables.get(node) : undefined;
  }

  /** Each variable with the places that use or assign it. */
  get mentions(): ReadonlyMap<Variable, readonly Visit<ast.Name>[]> {
    return this.byVariable;
  }

  private visit(visit: Visit): void {
    const { node, declaration } = visit;
    append(this.byKind, node.kind, visit);
    const variable = this.variableOf(node);
    if (variable) append(this.byVariable, variable, visit as Visit<ast.Name>);
    for (const child of childrenOf(node)) if (child) this.visit({ node: child, parent: visit, declaration });
  }
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The assignment that stores to a node, or to an element or member of it. */
export function assignmentTo(visit: Visit): ast.Assignment | undefined {
  const outer = visit.parent?.node;
  if (outer?.kind === "Assignment") return outer.target === visit.node ? outer : undefined;
  const isContainer = (outer?.kind === "Index" || outer?.kind === "Member") && outer.container === visit.node;
  return isContainer && visit.parent ? assignmentTo(visit.parent) : undefined;
}

export function ancestorsOf({ parent }: Visit): Node[] {
  const ancestors: Node[] = [];
  for (let visit = parent; visit; visit = visit.parent) ancestors.push(visit.node);
  return ancestors;
}
