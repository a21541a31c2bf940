/** Writes the JavaScript of one kernel. No text of the user's reaches it: only numbers and our own names. */
import {
  elementsOf,
  evaluateOperator,
  type Graph,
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
import { shorteningCode } from "./piece-code.ts";
import { Role } from "./roles.ts";

/** A node that a kernel reads and does not compute. Kernels with equal inputs share their code. */
export interface Input {
  readonly role: Role;
  /** For a table or a rectangular array of numbers. */
  readonly shape?: readonly number[];
  /** A constant that is written into the code. */
  readonly literal?: number;
}

/** How code reads a node. */
export interface Form {
  /** An expression for its value as the reference evaluator has it. */
  readonly value: string;
  /** When it holds numbers that can be read in place. The first size is NaN while it is undefined. */
  readonly grid?: { readonly sizes: readonly string[]; read(index: string): string };
  readonly collection?: string;
}

/** The functions that written code calls. */
export const KERNEL_SCOPE = { evaluate: evaluateOperator, elementsOf, spend, steadyFor };

const MOST_ARGUMENTS = 1000;
/** A loop reports its work in batches, which keeps the innermost loop free of calls. */
const STEPS_PER_BATCH = 1 << 14;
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

  constructor(protected readonly graph: Graph) {}

  load(node: Node, { role, shape, literal }: Input, slot: number): void {
    const name = `n${node}`;
    if (literal !== undefined) {
      this.forms.set(node, { value: `(${literal})` });
    } else if (role === Role.Given) {
      this.define(node, `values[slots[at + ${slot}]]`);
    } else {
      this.lines.push(`const ${name} = stores[slots[at + ${slot}]];`);
      const value = `${name}.value()`;
      const field = role === Role.Collection ? "items" : role === Role.Array ? "cells" : "data";
      const sizes = role === Role.Collection || role === Role.Vector ? [`${name}.count`] : shape?.map(String);
      if (sizes) this.lines.push(`const ${name}data = ${name}.${field};`);
      const read = (index: string): string =>
        role === Role.Array ? `values[${name}data[${index}]]` : `${name}data[${index}]`;
      const collection = role === Role.Collection ? name : undefined;
      this.forms.set(node, { value, grid: sizes && { sizes, read }, collection });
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
    const operands = graph.operands(node).map((operand) => this.formOf(operand));
    const values = operands.map(({ value }) => value);
    const { code } = operatorOf(op);
    if (op === Op.Linear && values.length <= MOST_ARGUMENTS) return this.define(node, linearCode(values));
    const direct = code && values.length <= MOST_ARGUMENTS ? code(values) : readCode(op, operands);
    return this.define(node, direct ?? `evaluate(${op}, [${values.join(", ")}], ${graph.payload(node)})`);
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

/** Code for the reads that need no copy of their container. */
function readCode(op: Op, [container, ...keys]: readonly Form[]): string | undefined {
  if (container?.grid === undefined) return undefined;
  const { grid, collection } = container;
  const key = keys[0]?.value;
  const orElse = (result: number): string => `${key} === ${key} ? ${result} : NaN`;
  const isItem = `${key} >= 0 && ${key} < ${collection}.domainSize`;
  if (op === Op.Count) return `Math.max(0, ${grid.sizes[0]})`;
  if (op === Op.IndexOf && collection)
    return `${isItem} ? ${collection}.positions[${key} | 0] : ${orElse(-1)}`;
  if (op === Op.Contains && collection)
    return `${isItem} ? (${collection}.positions[${key} | 0] < 0 ? 0 : 1) : ${orElse(0)}`;
  if ((op !== Op.At && op !== Op.AtOrMinusOne) || keys.length !== grid.sizes.length) return undefined;
  const isInside = keys
    .map(({ value }, axis) => `${value} >= 0 && ${value} < ${grid.sizes[axis]}`)
    .join(" && ");
  const index = keys
    .map(({ value }) => `(${value} | 0)`)
    .reduce((row, next, axis) => `(${row} * ${grid.sizes[axis]} + ${next})`);
  return `${isInside} ? ${grid.read(index)} : ${op === Op.At ? "NaN" : orElse(-1)}`;
}
