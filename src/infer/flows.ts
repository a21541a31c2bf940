// Walks a module for every place where a value flows into a variable, its entries, a parameter or a result.
import { calledBuiltin, calledFunction } from "../analyze/callees.ts";
import type { Unit } from "../analyze/program.ts";
import type * as ast from "../ast/nodes.ts";
import { operandsOf } from "../ast/queries.ts";
import { fieldsOf } from "./fields.ts";
import { counterType, storedType, when } from "./operators.ts";
import { inside, isStep, type Level, levelOf, type Step } from "./paths.ts";
import { Kind, MAP, mayBe, NIL, type Type, UNKNOWN } from "./types.ts";

/** Given one map, these neither change it nor let the program reach it. */
const READERS = new Set(["count", "array", "constArray", "print", "println", "sum", "prod", "min", "max"]);

/** The inference, as far as the walk feeds and asks it. */
interface FlowTarget {
  readonly ownFields: Set<Step>;
  hasStraySuper: boolean;
  flow(holder: ast.FunctionDeclaration, compute: () => Type): void;
  flowInto(level: Level, compute: () => Type): void;
  isClosed(declaration: ast.FunctionDeclaration): boolean;
  typeOf(node: ast.Expression, unit: Unit): Type;
}

export class FlowFinder {
  /** The declared function whose `return` statements these are. */
  private owner: ast.FunctionDeclaration | undefined;
  /** The fields of `this`, where that is sure to be an object of the enclosing class. */
  private fields: ReadonlySet<string> | undefined;

  constructor(
    private readonly unit: Unit,
    private readonly inference: FlowTarget,
  ) {}

  visitModule(): void {
    for (const node of this.unit.module.declarations) {
      if (node.kind === "Function") {
        this.visitFunction(node);
        continue;
      }
      if (node.parent) this.visitExpression(node.parent);
      const fields = fieldsOf(node, this.unit);
      for (const member of node.members) {
        this.fields = member.isStatic ? undefined : fields;
        if (member.kind === "Method") this.visitFunction(member);
        else if (member.initializer) this.visitExpression(member.initializer.value);
      }
      this.fields = undefined;
    }
  }

  private typeOf(node: ast.Expression): Type {
    return this.inference.typeOf(node, this.unit);
  }

  private flow(name: ast.Name, compute: () => Type): void {
    const level = levelOf(name, this.unit);
    if (level) this.store(level, compute);
  }

  /** A map that is not made on the spot has other names, under which anything may be stored in it. */
  private store(level: Level, compute: () => Type, source?: ast.Expression): void {
    this.inference.flowInto(level, compute);
    if (source?.kind === "Map")
      for (const { value } of source.entries) this.store(inside(level), () => this.typeOf(value), value);
    else this.inference.flowInto(inside(level), () => when(mayBe(compute(), Kind.Map), UNKNOWN));
  }

  private visitFunction(node: ast.FunctionDeclaration | ast.Method | ast.Lambda): void {
    const { owner, fields } = this;
    this.owner = node.kind === "Function" ? node : undefined;
    if (node.kind === "Lambda" && !node.isArrow) this.fields = undefined;
    if (!this.owner || !this.inference.isClosed(this.owner))
      for (const parameter of node.parameters) this.flow(parameter, () => UNKNOWN);
    if (node.body.kind === "Block") this.visitStatement(node.body);
    else this.visitExpression(node.body);
    if (this.owner && !alwaysExits(this.owner.body)) this.inference.flow(this.owner, () => NIL);
    this.owner = owner;
    this.fields = fields;
  }

  /** Visits an expression whose value may get another name. With `skipped`, only its entries may. */
  private visitExpression(node: ast.Expression, skipped: number = 0): void {
    const level = levelOf(node, this.unit);
    if (level) this.inference.flowInto({ ...level, depth: level.depth + skipped + 1 }, () => UNKNOWN);
    this.visitRead(node);
  }

  /** Visits an expression whose value is only looked at. */
  private visitRead(node: ast.Expression): void {
    if (node.kind === "Member" && node.container.kind === "This" && this.fields?.has(node.name.text))
      this.inference.ownFields.add(node);
    if (node.kind === "Lambda") this.visitFunction(node);
    else if (node.kind === "Call") this.visitCall(node);
    else if (node.kind === "Chain") for (const operand of operandsOf(node)) this.visitRead(operand);
    else if (isStep(node)) {
      this.visitRead(node.container);
      if (node.kind === "Index") this.visitExpression(node.key);
    } else for (const operand of operandsOf(node)) this.visitExpression(operand);
  }

  private visitCall(node: ast.Call): void {
    const { callee, iterators, args } = node;
    const receiver = callee.kind === "Member" ? callee.container : callee;
    this.visitExpression(receiver);
    if (receiver.kind === "Name" && !this.unit.analysis.variables.has(receiver) && !this.fields)
      this.inference.hasStraySuper = true;
    this.visitIterators(iterators);
    if (args.length === 1 && iterators.length === 0 && READERS.has(calledBuiltin(node, this.unit) ?? ""))
      this.visitRead(args[0]);
    else for (const argument of args) this.visitExpression(argument);
    const declaration = calledFunction(node, this.unit);
    if (!declaration || !this.inference.isClosed(declaration)) return;
    for (const [position, parameter] of declaration.parameters.entries())
      this.flow(parameter, () => this.typeOf(args[position]));
  }

  private bindIterator({ key, value, domain }: ast.Iterator): void {
    if (key) this.flow(key, () => UNKNOWN);
    this.flow(value, () =>
      domain.kind === "Range" && !key
        ? counterType(this.typeOf(domain.from), this.typeOf(domain.to), domain.inclusive)
        : UNKNOWN,
    );
  }

  private visitIterators(iterators: readonly ast.Iterator[]): void {
    for (const iterator of iterators) {
      this.visitExpression(iterator.domain, 1);
      if (iterator.filter) this.visitExpression(iterator.filter);
      this.bindIterator(iterator);
    }
  }

  private visitAssignment({ iterators, target, operator, value }: ast.Assignment): void {
    this.visitIterators(iterators);
    this.visitRead(target);
    this.visitExpression(value);
    const level = levelOf(target, this.unit);
    if (!level) return;
    for (let depth = 0; depth < level.depth; depth++) this.inference.flowInto({ ...level, depth }, () => MAP);
    const stored = (): Type => storedType(operator, () => this.typeOf(target), this.typeOf(value));
    this.store(level, stored, operator === "=" || operator === "<-" ? value : undefined);
  }

  /** Returns a value so that the compiler insists on a case for every kind of statement. */
  private visitStatement(node: ast.Statement): true {
    switch (node.kind) {
      case "Block":
        return node.statements.every((statement) => this.visitStatement(statement)) as true;
      case "ExpressionStatement":
        this.visitExpression(node.expression);
        return true;
      case "Assignment":
        this.visitAssignment(node);
        return true;
      case "Local":
        if (node.assignment?.target !== node.name) this.flow(node.name, () => NIL);
        return !node.assignment || this.visitStatement(node.assignment);
      case "If":
        for (const { condition, body } of node.branches) {
          this.visitExpression(condition);
          this.visitStatement(body);
        }
        return !node.otherwise || this.visitStatement(node.otherwise);
      case "For":
        this.visitIterators(node.iterators);
        return this.visitStatement(node.body);
      case "While":
      case "DoWhile":
        this.visitExpression(node.condition);
        return this.visitStatement(node.body);
      case "Break":
      case "Continue":
        return true;
      case "Return":
      case "Throw":
      case "ModelStatement": {
        const { value } = node;
        if (value) this.visitExpression(value);
        if (node.kind === "Return" && this.owner)
          this.inference.flow(this.owner, () => (value ? this.typeOf(value) : NIL));
        return true;
      }
      case "Try":
        this.flow(node.variable, () => UNKNOWN);
        return this.visitStatement(node.body) && this.visitStatement(node.handler);
      case "With":
        this.flow(node.variable, () => UNKNOWN);
        this.visitExpression(node.resource);
        return this.visitStatement(node.body);
    }
  }
}

function alwaysExits(node: ast.Statement | undefined): boolean {
  switch (node?.kind) {
    case "Return":
    case "Throw":
      return true;
    case "Block":
      return node.statements.some(alwaysExits);
    case "If":
      return alwaysExits(node.otherwise) && node.branches.every(({ body }) => alwaysExits(body));
    case "Try":
      return alwaysExits(node.body) && alwaysExits(node.handler);
    default:
      return false;
  }
}
