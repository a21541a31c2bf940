import type { CastType } from "../../runtime/public/vocabulary.ts";
import type { Span } from "../diagnostics/index.ts";

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

/** A name as written: a variable, a declaration or a member. */
export interface Name extends Node<"Name"> {
  readonly text: string;
}

export type Expression =
  | Name
  | Literal
  | Node<"This">
  | MapLiteral
  | Unary
  | Cast
  | Chain
  | Range
  | Conditional
  | Index
  | Member
  | Call
  | New
  | Lambda;

export type Literal =
  | Node<"Nil">
  | (Node<"Bool"> & { readonly value: boolean })
  | (Node<"Int"> & { readonly value: bigint })
  | (Node<"Float"> & { readonly value: number })
  | (Node<"String"> & { readonly value: string });

export interface MapLiteral extends Node<"Map"> {
  readonly entries: readonly { readonly key?: Literal; readonly value: Expression }[];
}

export type UnaryOperator = "!" | "-" | "+" | "typeof";

export interface Unary extends Node<"Unary"> {
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

export interface Cast extends Node<"Cast"> {
  readonly operand: Expression;
  readonly type: CastType;
  readonly operatorSpan: Span;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";
export type BitOperator = "<<" | ">>" | "&" | "|" | "^";
export type Comparison = "<" | ">" | "<=" | ">=" | "==" | "!=";
/** Those that have an assignment of their own, such as `+=`. */
export type CompoundOperator = ArithmeticOperator | "%/" | BitOperator;
export type BinaryOperator = CompoundOperator | Comparison | "<=>" | "is" | "&&" | "||";

/** Operators of one precedence, applied left to right. It is a list so that long sums need no recursion. */
export interface Chain extends Node<"Chain"> {
  readonly first: Expression;
  readonly links: readonly ChainLink[];
}

export interface ChainLink {
  readonly operator: BinaryOperator;
  readonly operatorSpan: Span;
  readonly operand: Expression;
}

export interface Range extends Node<"Range"> {
  readonly from: Expression;
  readonly to: Expression;
  readonly inclusive: boolean;
  readonly operatorSpan: Span;
}

export interface Conditional extends Node<"Conditional"> {
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
  readonly operatorSpan: Span;
}

export interface Index extends Node<"Index"> {
  readonly container: Expression;
  readonly key: Expression;
  readonly bracketSpan: Span;
}

export interface Member extends Node<"Member"> {
  readonly container: Expression;
  readonly name: Name;
}

export interface Call extends Node<"Call"> {
  readonly callee: Expression;
  /** The brackets of an iterated call. */
  readonly iterators: readonly Iterator[];
  readonly args: readonly Expression[];
}

export interface New extends Node<"New"> {
  readonly type: Expression;
  readonly args: readonly Expression[];
}

export interface Lambda extends Node<"Lambda"> {
  /** An arrow inherits `this`; an anonymous `function` has its own. */
  readonly isArrow: boolean;
  readonly parameters: readonly Name[];
  readonly body: Block | Expression;
}

/** `[key, value in domain : filter]`. A bare range gets a variable that no program can spell. */
export interface Iterator extends Node<"Iterator"> {
  readonly key?: Name;
  readonly value: Name;
  readonly domain: Expression;
  readonly filter?: Expression;
}

export type Statement =
  | Block
  | ExpressionStatement
  | Assignment
  | Local
  | If
  | For
  | While
  | Jump
  | Exit
  | Try
  | With
  | ModelStatement;

export interface Block extends Node<"Block"> {
  readonly statements: readonly Statement[];
}

export interface ExpressionStatement extends Node<"ExpressionStatement"> {
  readonly expression: Expression;
}

export type AssignmentOperator = "=" | "<-" | `${CompoundOperator}=`;

export interface Assignment extends Node<"Assignment"> {
  /** In `x[i in r] = e`, the iterator is listed here and the target is `x[i]`. */
  readonly iterators: readonly Iterator[];
  readonly target: Name | Index | Member;
  readonly operator: AssignmentOperator;
  readonly operatorSpan: Span;
  readonly value: Expression;
}

export interface Local extends Node<"Local"> {
  readonly name: Name;
  readonly assignment?: Assignment;
}

export interface If extends Node<"If"> {
  readonly branches: readonly { readonly condition: Expression; readonly body: Statement }[];
  readonly otherwise?: Statement;
}

export interface For extends Node<"For"> {
  readonly iterators: readonly Iterator[];
  readonly body: Statement;
}

export interface While extends Node<"While" | "DoWhile"> {
  readonly condition: Expression;
  readonly body: Statement;
}

export type Jump = Node<"Break" | "Continue">;

export interface Exit extends Node<"Return" | "Throw"> {
  readonly value?: Expression;
}

export interface Try extends Node<"Try"> {
  readonly body: Statement;
  readonly variable: Name;
  readonly handler: Statement;
}

export interface With extends Node<"With"> {
  readonly variable: Name;
  readonly resource: Expression;
  readonly body: Statement;
}

export interface ModelStatement extends Node<"ModelStatement"> {
  readonly keyword: "constraint" | "minimize" | "maximize";
  readonly value: Expression;
}

export interface FunctionDeclaration extends Node<"Function"> {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: Block;
}

export interface Field extends Node<"Field"> {
  readonly name: Name;
  readonly isStatic: boolean;
  readonly initializer?: { readonly operator: "=" | "<-"; readonly value: Expression };
}

/** A method, or the constructor under the name `constructor`. */
export interface Method extends Node<"Method"> {
  readonly name: Name;
  readonly isStatic: boolean;
  readonly parameters: readonly Name[];
  readonly body: Block;
}

export interface ClassDeclaration extends Node<"Class"> {
  readonly name: Name;
  readonly isFinal: boolean;
  readonly parent?: Expression;
  readonly members: readonly (Field | Method)[];
}

/** Binds one name to a module, or to one member of it. */
export interface Use extends Node<"Use"> {
  /** The dotted name, such as `lib.geo`. */
  readonly module: Name;
  readonly member?: Name;
  readonly name: Name;
}

export interface Pragma extends Node<"Pragma"> {
  readonly name: string;
  readonly argument: string;
}

export interface Module {
  readonly kind: "Module";
  readonly uses: readonly Use[];
  readonly pragmas: readonly Pragma[];
  readonly declarations: readonly (FunctionDeclaration | ClassDeclaration)[];
}
