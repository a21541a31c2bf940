import type * as js from "estree";
import type * as runtime from "../../runtime/public/intrinsics.ts";
import type { Unit } from "../analyze/program.ts";
import type { Variable } from "../analyze/scope.ts";
import { type Dialect, dialectOf } from "../analyze/traits.ts";
import type * as ast from "../ast/nodes.ts";
import type { SourceFile, Span } from "../diagnostics/index.ts";
import { NO_TYPES, type Types } from "../infer/inference.ts";
import type { Type } from "../infer/types.ts";
import * as b from "./builders.ts";
import { Names } from "./names.ts";
import type { Operand } from "./operands.ts";

/** Lowering to a helper that the runtime does not export is a type error. */
export type RuntimeName = keyof typeof runtime;

/** astring hands only `loc.start` to the source map, so that carries the file too. */
export interface Origin extends js.Position {
  readonly file: string;
}

/** Maps a node back to the source. */
export function located<Node extends js.Node>(source: SourceFile, span: Span, node: Node): Node {
  const { line, column } = source.positionOf(span.start);
  const start: Origin = { line, column: column - 1, file: source.path };
  node.loc = { start, end: start };
  return node;
}

/** The helpers of which a hot place gets its own copy, so that V8 compiles it for the types seen there. */
const COPIED: ReadonlySet<RuntimeName> = new Set([
  ...(["add", "sub", "mul", "div", "mod", "eq", "neq", "lt", "leq", "gt", "geq"] as const),
  ...(["quotient", "shiftLeft", "shiftRight", "bitAnd", "bitOr", "bitXor", "order"] as const),
  ...([
    "sqrt",
    "exp",
    "log",
    "sin",
    "cos",
    "tan",
    "round",
    "floor",
    "ceil",
    "abs",
    "min",
    "max",
    "pow",
  ] as const),
  ...([
    "index",
    "strictIndex",
    "setIndex",
    "child",
    "readMember",
    "writeMember",
    "enterMember",
    "send",
  ] as const),
  ...(["peek", "peekAt", "entry", "field"] as const),
  ...(["plain", "container", "callable", "construct"] as const),
]);
/** Each copy costs time at load, which a huge generated source would not win back. */
const MAX_COPIES = 4000;

/** What the modules of one program share. */
export class ProgramContext {
  readonly helpers = new Set<RuntimeName>();
  readonly copies = new Map<RuntimeName, js.Identifier[]>();
  readonly isOptimizing: boolean;

  private readonly moduleNames = new Map<Unit, string>();
  private copiesLeft = MAX_COPIES;

  constructor(
    readonly units: readonly Unit[],
    readonly types: Types,
  ) {
    this.isOptimizing = types !== NO_TYPES;
    const names = new Names();
    for (const unit of units.slice(0, -1)) {
      // geo.lsp and geo.hxm may both be in one program.
      const name = names.fresh(`${unit.name.replaceAll(".", "$")}$module`).replace(/module1$/, "module");
      this.moduleNames.set(unit, name);
    }
  }

  runtime(name: RuntimeName): js.Identifier {
    this.helpers.add(name);
    return b.id(`$${name}`);
  }

  /** The helper for a place that may run often. */
  hotRuntime(name: RuntimeName): js.Identifier {
    const shared = this.runtime(name);
    if (!COPIED.has(name) || this.copiesLeft-- <= 0) return shared;
    const copies = this.copies.get(name) ?? [];
    this.copies.set(name, copies);
    const copy = `${shared.name}${copies.length + 1}`;
    copies.push(b.id(copy));
    return b.id(copy);
  }

  /** The variable that holds a unit's module object. */
  moduleOf(unit: Unit): js.Identifier {
    return b.id(this.moduleNames.get(unit) ?? "$module");
  }
}

/** The loop that a `break` leaves. Only one with several brackets needs a label. */
export interface Loop {
  readonly needsLabel: boolean;
  label?: string;
}

/** The state of lowering one module. */
export class Context {
  readonly names = new Names();
  readonly dialect: Dialect;
  /** Constants that are built once, when the module loads. */
  readonly hoisted = new Map<string, js.Expression>();
  loop: Loop = { needsLabel: false };
  /** The class that `super` starts from. */
  ownClass: js.Identifier | undefined;
  /** The declared function that a `return` leaves. */
  ownFunction: ast.FunctionDeclaration | undefined;
  /** Whether this place may run often on plain values. */
  private heat: "cold" | "hot" | "rare" = "cold";
  /** An expression whose value is already computed. */
  substitute: { node: ast.Expression; operand: Operand } | undefined;
  private temporaries = { inUse: 0, needed: 0 };

  constructor(
    readonly unit: Unit,
    readonly program: ProgramContext,
  ) {
    this.dialect = dialectOf(unit);
  }

  at<Node extends js.Node>(span: Span, node: Node): Node {
    return located(this.unit.source, span, node);
  }

  /** Calls a runtime helper. V8 places a call at its callee, so errors in the helper are reported at `span`. */
  helper(name: RuntimeName, span: Span, ...args: b.Argument[]): js.CallExpression {
    const callee = this.isHot ? this.program.hotRuntime(name) : this.program.runtime(name);
    return b.call(this.at(span, callee), args);
  }

  get isHot(): boolean {
    return this.heat === "hot" && this.program.isOptimizing;
  }

  substituting<Result>(node: ast.Expression, operand: Operand, build: () => Result): Result {
    this.substitute = { node, operand };
    const result = build();
    this.substitute = undefined;
    return result;
  }

  /** Builds a place that may run often, or one that seldom sees plain values, such as the right side of `<-`. */
  heated<Result>(heat: "hot" | "rare", build: () => Result): Result {
    const outer = this.heat;
    if (outer !== "rare") this.heat = heat;
    const result = build();
    this.heat = outer;
    return result;
  }

  typeOf(node: ast.Expression): Type {
    return this.program.types.typeOf(node, this.unit);
  }

  /** The object that stands for a member's name, and remembers where it was last found. */
  memberName({ text }: ast.Name): js.Identifier {
    return this.hoist(`$_${text}`, b.call(this.program.runtime("memberName"), [b.literal(text)]));
  }

  variableOf(name: ast.Name): Variable {
    const variable = this.unit.analysis.variables.get(name);
    if (!variable) throw new Error(`The name '${name.text}' was not resolved.`);
    return variable;
  }

  identifierFor(name: ast.Name): js.Identifier {
    return this.at(name.span, b.id(this.names.of(this.variableOf(name))));
  }

  hoist(name: string, value: js.Expression): js.Identifier {
    this.hoisted.set(name, value);
    return b.id(name);
  }

  /** Runs `build`, which may take temporaries; they are free again afterwards. */
  withTemporaries<Result>(build: (take: () => js.Identifier) => Result): Result {
    const { temporaries } = this;
    const { inUse } = temporaries;
    const result = build(() => {
      temporaries.needed = Math.max(temporaries.needed, ++temporaries.inUse);
      return b.id(`$${temporaries.inUse}`);
    });
    temporaries.inUse = inUse;
    return result;
  }

  /** Builds the body of a JavaScript function, which declares temporaries of its own. */
  functionBody(build: () => js.Statement[]): js.Statement[] {
    const outer = this.temporaries;
    this.temporaries = { inUse: 0, needed: 0 };
    const statements = build();
    const declarators = Array.from(
      { length: this.temporaries.needed },
      (_, index): b.Declarator => [b.id(`$${index + 1}`)],
    );
    this.temporaries = outer;
    return declarators.length > 0 ? [b.declare("let", declarators), ...statements] : statements;
  }
}
