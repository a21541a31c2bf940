/** Writes the JavaScript of one kernel. No text of the user's reaches it: only numbers and our own names. */
import {
  arrayOf,
  elementsOf,
  evaluateOperator,
  type Graph,
  isCollection,
  isNumeric,
  Kind,
  type Node,
  Op,
  operatorOf,
  spend,
  steadyFor,
  type Watches,
  watchesOf,
} from "../../model/index.ts";
import { type Form, type Nesting, nestedForm, sequenceForm, storeForm } from "./form.ts";
import { emptySet } from "./item-set.ts";
import { shorteningCode } from "./piece-code.ts";
import { ifDefined, readCode } from "./read-code.ts";
import { isSetOperation, Role } from "./roles.ts";
import { type Group, intersectionCountCode, unionCountCode } from "./set-code.ts";
import { UNDEFINED_ROW } from "./stores.ts";

export type { Form };

/** A node that a kernel reads and does not compute. Kernels with equal inputs share their code. */
export interface Input {
  readonly role: Role;
  /** For a table or a rectangular array of numbers. */
  readonly shape?: readonly number[];
  readonly nesting?: Nesting;
  /** A constant that is written into the code. */
  readonly literal?: number;
}

/** The functions that written code calls. */
export const KERNEL_SCOPE = {
  evaluate: evaluateOperator,
  elementsOf,
  spend,
  steadyFor,
  emptySet,
  UNDEFINED_ROW,
};

const MOST_ARGUMENTS = 1000;
/** A loop reports its work in batches, which keeps the innermost loop free of calls. */
const STEPS_PER_BATCH = 1 << 14;
/** The operators that `readCode` can apply to any list, set or vector. */
const SEQUENCE_READS = [Op.At, Op.AtOrMinusOne, Op.IndexOf, Op.Contains, Op.Scalar, Op.StepAt, Op.Piecewise];
export const NEUTRAL: Partial<Record<Op, string>> = {
  [Op.Prod]: "1",
  [Op.And]: "1",
  [Op.Min]: "Infinity",
  [Op.Max]: "-Infinity",
};

/**
 * The body of `function (at)`. `slots[at]` is the store of the root, and the inputs follow, each as its
 * cell or its store. A numeric result goes to `values[0]`, since returning it would box it.
 */
export function kernelCode(
  graph: Graph,
  root: Node,
  role: Role,
  steps: Node[],
  inputs: Map<Node, Input>,
): string {
  const writer = new KernelWriter(graph);
  let slot = 1;
  for (const [node, input] of inputs) writer.load(node, input, input.literal === undefined ? slot++ : 0);
  for (const node of steps) if (graph.scopes[node] === 0 && node !== root) writer.compute(node);
  if (role === Role.Vector) writer.generate(root, "stores[slots[at]]");
  else {
    const { value } = writer.compute(root);
    writer.lines.push(role === Role.Box ? `stores[slots[at]].put(${value});` : `values[0] = ${value};`);
  }
  return writer.lines.join("\n");
}

/** A kernel whose slots are the store of its result, then that of its operands. */
export function wideKernelCode(graph: Graph, node: Node): string {
  const value = `evaluate(${graph.op(node)}, stores[slots[at + 1]].value(), ${graph.payload(node)})`;
  return isNumeric(graph.typeOf(node)) ? `values[0] = ${value};` : `stores[slots[at]].put(${value});`;
}

export class KernelWriter {
  readonly lines: string[] = [];
  private readonly forms = new Map<Node, Form>();
  /** The folds whose bodies are being written, with the variable that holds the length of their piece. */
  private readonly openPieces: { readonly watches: Watches; readonly length: string }[] = [];
  /** Sets that are built at their first use, which a count is not. */
  private readonly unbuiltSets = new Set<Node>();
  private setCount = 0;

  constructor(protected readonly graph: Graph) {}

  load(node: Node, { role, shape, nesting, literal }: Input, slot: number): void {
    const name = `n${node}`;
    if (literal !== undefined) {
      this.forms.set(node, { value: `(${literal})` });
    } else if (role === Role.Given) {
      this.define(node, `values[slots[at + ${slot}]]`);
    } else {
      this.lines.push(`const ${name} = stores[slots[at + ${slot}]];`);
      const hasGrid = shape || role === Role.Collection || role === Role.Vector || role === Role.Table;
      if (hasGrid) this.forms.set(node, storeForm(this.lines, name, role, shape));
      else this.forms.set(node, nesting ? nestedForm(name, nesting) : { value: `${name}.value()` });
    }
  }

  compute(node: Node): Form {
    const { graph } = this;
    const op = graph.op(node);
    if (op === Op.Lambda) return { value: "" };
    if (op === Op.Range) return this.range(node);
    if (op === Op.Fold) return this.fold(node);
    if (op === Op.Generate) return this.generate(node);
    this.shortenOpenPieces(node);
    if (op === Op.Count && this.unbuiltSets.has(graph.operand(node, 0)))
      return this.define(node, this.countOf(graph.operand(node, 0), `n${node}`));
    const operands = graph
      .operands(node)
      .map((operand, rank) =>
        SEQUENCE_READS.includes(op) ? this.readable(operand, `n${node}operand${rank}`) : this.formOf(operand),
      );
    const values = operands.map(({ value }) => value);
    const { code } = operatorOf(op);
    if (op === Op.Linear && values.length <= MOST_ARGUMENTS) return this.define(node, linearCode(values));
    if (code && values.length <= MOST_ARGUMENTS) return this.define(node, code(values));
    // A range has a grid for its loops, but it also contains intervals.
    const isOnInterval = op === Op.Contains && graph.typeOf(graph.operand(node, 0)) === Kind.Interval;
    const direct = isOnInterval ? undefined : readCode(this.lines, `n${node}`, op, operands);
    if (typeof direct === "object") return this.remember(node, direct);
    const reference = `evaluate(${op}, [${values.join(", ")}], ${graph.payload(node)})`;
    if (!isSetOperation(graph, node)) return this.define(node, direct ?? reference);
    this.unbuiltSets.add(node);
    this.lines.push(`let n${node};`);
    return this.remember(node, { value: `(n${node} ??= ${reference})` });
  }

  /** The form of a node, with a grid if it is a list, a set or a vector. */
  private readable(node: Node, name: string): Form {
    const type = this.graph.typeOf(node);
    const isSequence = isCollection(type) || (type >= arrayOf(Kind.Bool) && type <= arrayOf(Kind.Float));
    return isSequence ? sequenceForm(this.lines, name, this.formOf(node)) : this.formOf(node);
  }

  private countOf(set: Node, name: string): string {
    const { graph, lines } = this;
    const newSet = (): string => {
      const variable = `${name}set${this.setCount}`;
      lines.push(`const ${variable} = emptySet(${this.setCount++});`);
      return variable;
    };
    const operands = graph.operands(set);
    if (graph.op(set) === Op.Distinct && operands.length === 2) {
      const [size, images] = [this.sizeOf(operands[0], name), newSet()];
      this.loop(operands[0], operands[1], name, (image) => `${images}.add(${image});`);
      return ifDefined([size], `${images}.count`);
    }
    const groups = operands.map((operand, rank) => ({
      ...this.readable(operand, `${name}operand${rank}`),
      isDistinct: isCollection(graph.typeOf(operand)),
    })) as Group[];
    return graph.op(set) === Op.Intersection
      ? intersectionCountCode(lines, name, groups, newSet)
      : unionCountCode(lines, groups, newSet);
  }

  /** Fills a vector store, or else a new array. */
  generate(node: Node, vector?: string): Form {
    const [domain, lambda, first] = this.graph.operands(node);
    const name = `n${node}`;
    const size = this.sizeOf(domain, name);
    const target = vector ? `${vector}.resize(Math.max(0, ${size}))` : `${size} === ${size} ? [] : NaN`;
    const start = first === undefined ? "0" : this.formOf(first).value;
    this.lines.push(`const ${name} = ${target};`, `let ${name}last = ${start};`);
    this.loop(domain, lambda, name, (term) => `${name}[${name}i] = ${name}last = ${term};`);
    return this.remember(node, { value: name });
  }

  private fold(node: Node): Form {
    const [domain, lambda] = this.graph.operands(node);
    const op: Op = this.graph.payload(node);
    const name = `n${node}`;
    const size = this.sizeOf(domain, name);
    const isDefined = op === Op.Min || op === Op.Max ? `${size} > 0` : `${size} === ${size}`;
    this.lines.push(`let ${name} = ${isDefined} ? ${NEUTRAL[op] ?? 0} : NaN;`);
    const add = (term: string): string => `${name} = ${operatorOf(op).code?.([name, term])};`;
    const watches = watchesOf(this.graph, node);
    if (!watches) this.loop(domain, lambda, name, add);
    else {
      const length = `${name}length`;
      this.openPieces.push({ watches, length });
      this.loop(domain, lambda, name, (term) => add(op === Op.Sum ? `(${length} * ${term})` : term), length);
      this.openPieces.pop();
    }
    return this.remember(node, { value: name });
  }

  private shortenOpenPieces(node: Node): void {
    for (const { watches, length } of this.openPieces) {
      const watch = watches.get(node);
      if (!watch) continue;
      const [moving, other] = [watch.moving, watch.other].map((operand) => this.formOf(operand).value);
      this.lines.push(...shorteningCode(watch, moving, other, length));
    }
  }

  private range(node: Node): Form {
    const [start, end] = this.graph.operands(node).map((operand) => this.formOf(operand).value);
    return this.remember(node, {
      value: `evaluate(${Op.Range}, [${start}, ${end}], 0)`,
      grid: { sizes: [`(${end} - ${start})`], read: (index) => `${start} + ${index}` },
    });
  }

  private sizeOf(domain: Node, name: string): string {
    const { value, grid } = this.formOf(domain);
    if (grid?.sizes.length === 1) this.lines.push(`const ${name}size = ${grid.sizes[0]};`);
    else if (this.graph.typeOf(domain) === Kind.Interval) {
      this.lines.push(
        `const ${name}domain = ${value};`,
        `const ${name}size = ${name}domain === ${name}domain ? ${name}domain.end - ${name}domain.start : NaN;`,
      );
    } else {
      this.lines.push(
        `const ${name}domain = ${value};`,
        `const ${name}all = ${name}domain === ${name}domain ? elementsOf(${name}domain) : null;`,
        `const ${name}size = ${name}all === null ? NaN : ${name}all.length;`,
      );
    }
    return `${name}size`;
  }

  /** With `length`, the name of a variable that the body lowers, it goes a piece at a time. */
  private loop(
    domain: Node,
    lambda: Node,
    name: string,
    use: (term: string) => string,
    length?: string,
  ): void {
    const { grid } = this.formOf(domain);
    const index = `${name}i`;
    const listed =
      this.graph.typeOf(domain) === Kind.Interval ? `${name}domain.start + ${index}` : `${name}all[${index}]`;
    const element = grid?.sizes.length === 1 ? grid.read(index) : listed;
    const steps = 1 + this.graph.bodyOf(lambda).length;
    const size = `${name}size`;
    if (length) {
      this.lines.push(
        `for (let ${index} = 0, ${length}; ${index} < ${size}; ${index} += ${length}) {`,
        `spend(${steps});`,
        `${length} = ${size} - ${index};`,
      );
    } else {
      this.lines.push(
        `for (let ${index} = 0; ${index} < ${size}; ) {`,
        `const ${name}batch = Math.min(${size} - ${index}, ${Math.ceil(STEPS_PER_BATCH / steps)});`,
        `spend(${steps} * ${name}batch);`,
        `for (const ${name}stop = ${index} + ${name}batch; ${index} < ${name}stop; ${index}++) {`,
      );
    }
    this.lines.push(use(this.body(lambda, [element, `${name}last`])), length ? "}" : "}}");
  }

  body(lambda: Node, args: readonly string[]): string {
    const [result, ...parameters] = this.graph.operands(lambda);
    parameters.forEach((parameter, index) => {
      this.define(parameter, args[index]);
    });
    for (const node of this.graph.bodyOf(lambda)) this.compute(node);
    return this.formOf(result).value;
  }

  /** Numbers the variables in the order of their first use, so that nodes which are computed alike get equal code. */
  normalised(code: string): string {
    const names = new Map<string, number>();
    return code.replace(/\bn\d+/g, (name) => `n${names.get(name) ?? names.set(name, names.size).size - 1}`);
  }

  formOf(node: Node): Form {
    if (this.graph.op(node) !== Op.Lambda) return this.forms.get(node) as Form;
    const start = this.lines.length;
    const result = this.body(node, ["argument"]);
    return { value: `(argument) => {\n${this.lines.splice(start).join("\n")}\nreturn ${result};\n}` };
  }

  define(node: Node, expression: string): Form {
    this.lines.push(`const n${node} = ${expression};`);
    return this.remember(node, { value: `n${node}` });
  }

  remember(node: Node, form: Form): Form {
    this.forms.set(node, form);
    return form;
  }
}

/** Leaves out `0 +` and `1 *`, which V8 must keep for floats and which lengthen a recurrence. */
function linearCode([offset, ...pairs]: readonly string[]): string {
  let code = offset === "(0)" ? "" : offset;
  for (let index = 0; index < pairs.length; index += 2) {
    const [coefficient, term] = [pairs[index], pairs[index + 1]];
    if (code && coefficient === "(-1)") code += ` - ${term}`;
    else code += `${code && " + "}${coefficient === "(1)" ? "" : `${coefficient} * `}${term}`;
  }
  return code || offset;
}
