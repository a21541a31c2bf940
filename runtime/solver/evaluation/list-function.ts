/** Compiles what depends on one list or set into one function. No text of the user's reaches the code. */
import { Evaluator, type Graph, isNumeric, type Node, Op, operatorOf } from "../../model/index.ts";
import type { Weighted } from "../core/linear-form.ts";
import type { Problem } from "../core/problem.ts";
import { IndexWriter } from "./index-code.ts";
import { KERNEL_SCOPE, NEUTRAL } from "./kernel-code.ts";
import { isLeaf, type Loop, type Passes, passesOf } from "./list-passes.ts";

/**
 * Writes each sum to `values`. The items before `firstChanged` must be those of the previous call, whose work on
 * them is reused. Returns false, and writes nothing, as soon as a sum that can only grow passes its entry in `limits`.
 */
export type ListFunction = (
  items: Int32Array,
  count: number,
  firstChanged: number,
  values: Float64Array,
  limits: Float64Array,
) => boolean;

export interface CompiledList {
  readonly evaluate: ListFunction;
  /** Equal for lists whose functions differ only in the decisions that they read. */
  readonly signature: string;
  /** The sums that heed `limits`. */
  readonly limited: readonly number[];
  /** The numeric decisions that it reads, each with the item at whose position alone it does, or -1. */
  readonly numbers: readonly (readonly [number: Node, item: number])[];
}

interface Factory {
  readonly factory: (inputs: unknown[]) => ListFunction;
  readonly index: number;
}

const LITERALS = [-1, 0, 1, 2];

/** Lists that are computed alike share their code, so that it gets hot. */
export class ListCompiler {
  private readonly factories = new Map<string, Factory>();
  private readonly reference: Evaluator;
  private readonly arrays = new Map<Node, { entries: Node[]; slots: Int32Array }>();
  private readonly graph: Graph;

  constructor(
    private readonly problem: Problem,
    /** By node: the place in `numbers` of a numeric decision or a constant. */
    private readonly slotOf: (node: Node) => number,
    private readonly numbers: Float64Array,
  ) {
    this.graph = problem.graph;
    this.reference = new Evaluator(problem.graph);
  }

  compile(list: Node, sums: readonly (readonly Weighted[])[]): CompiledList {
    const { graph } = this;
    const roots = sums.flat().map(([node]) => node);
    const passes = passesOf(this.problem, list, roots);
    const writer = new ListWriter(this.problem, list, passes);
    const data: (Node | string)[] = [];
    const numbers: [Node, number][] = [];
    for (const node of passes.nodes) {
      if (!isLeaf(graph, node) || node === list) continue;
      const entries = graph.op(node) === Op.Array ? this.arrayOf(node).entries : [node];
      const decisions = entries.filter((entry) => graph.isDecision(entry));
      const isByItem = !passes.readAnywhere.has(node) && graph.op(node) === Op.Array;
      entries.forEach((entry, item) => {
        if (graph.isDecision(entry)) numbers.push([entry, isByItem ? item : -1]);
      });
      if (decisions.length === 0) data.push(node);
      this.load(writer, node, decisions.length > 0);
    }
    const code = writer.write(sums);
    const { factory, index } = this.factoryFor(code);
    data.push(`${sums.flat().map(([, weight]) => weight)}`);
    const signature = `${index} ${data}`;
    return { evaluate: factory(writer.inputs), signature, limited: writer.limited, numbers };
  }

  private factoryFor(code: string): Factory {
    let known = this.factories.get(code);
    if (!known) {
      const scope = { ...KERNEL_SCOPE, numbers: this.numbers, grown };
      const prologue = `"use strict"; const { ${Object.keys(scope).join(", ")} } = scope;`;
      const factory = new Function("scope", `${prologue}\nreturn (inputs) => {\n${code}\n};`)(scope);
      known = { factory, index: this.factories.size };
      this.factories.set(code, known);
    }
    return known;
  }

  private load(writer: ListWriter, node: Node, isDecided: boolean): void {
    const { graph } = this;
    if (graph.isConstant(node)) writer.remember(node, { value: writer.constant(graph.payload(node)) });
    else if (graph.isDecision(node)) writer.define(node, `numbers[${writer.input(this.slotOf(node))}]`);
    else if (isDecided) {
      const slots = writer.input(this.arrayOf(node).slots);
      const sizes: string[] = [];
      for (let row = node; graph.op(row) === Op.Array; row = graph.operand(row, 0))
        sizes.push(`${graph.arity(row)}`);
      writer.remember(node, { value: "", grid: { sizes, read: (index) => `numbers[${slots}[${index}]]` } });
    } else {
      const value = `${writer.input(() => this.reference.valueOf(node))}()`;
      const table = graph.op(node) === Op.Table ? graph.tableOf(node) : undefined;
      const data = table && writer.input(table.values);
      const read = (index: string): string => `${data}[${index}]`;
      writer.remember(node, { value, grid: table && { sizes: table.shape.map(String), read } });
    }
  }

  private arrayOf(array: Node): { entries: Node[]; slots: Int32Array } {
    const { graph } = this;
    const flatten = (node: Node): Node[] =>
      graph.op(node) === Op.Array ? graph.operands(node).flatMap(flatten) : [node];
    let known = this.arrays.get(array);
    if (!known) {
      const entries = flatten(array);
      const isDecided = entries.some((entry) => graph.isDecision(entry));
      known = { entries, slots: Int32Array.from(isDecided ? entries : [], this.slotOf) };
      this.arrays.set(array, known);
    }
    return known;
  }
}

function grown(buffer: Float64Array, size: number): Float64Array {
  const larger = new Float64Array(2 * size);
  larger.set(buffer);
  return larger;
}

/**
 * Each loop keeps its value after each step in a buffer. A pass resumes where the list, an array that it reads,
 * or its range changed, and starts over when a number that it reads did.
 */
class ListWriter extends IndexWriter {
  readonly inputs: unknown[] = [];
  readonly limited: number[] = [];
  private readonly declarations: string[] = [];
  private memorySize = 0;
  /** By loop: the entry of `memory` with the position up to which its buffer holds. */
  private readonly ends = new Map<Loop, string>();

  constructor(
    private readonly problem: Problem,
    list: Node,
    private readonly passes: Passes,
  ) {
    super(problem.graph, list);
    for (const loop of passes.loops.values()) this.ends.set(loop, this.allocate());
  }

  input(value: unknown): string {
    const index = this.inputs.push(value) - 1;
    this.declarations.push(`const input${index} = inputs[${index}];`);
    return `input${index}`;
  }

  constant(value: number): string {
    return LITERALS.includes(value) ? `(${value})` : this.input(value);
  }

  write(sums: readonly (readonly Weighted[])[]): string {
    const { graph } = this.problem;
    const { nodes, loops, levels } = this.passes;
    const lastLevel = [...loops.values()].reduce((most, { pass }) => Math.max(most, pass + 1), 0);
    for (let level = 0; level <= lastLevel; level++) {
      for (const node of nodes)
        if (levels.get(node) === level && !loops.has(node) && !isLeaf(graph, node)) this.compute(node);
      if (level < lastLevel) this.pass(level, sums);
    }
    sums.forEach((terms, index) => {
      const products = terms.map(([node, weight]) => `${this.constant(weight)} * ${this.formOf(node).value}`);
      this.lines.push(`values[${index}] = ${products.join(" + ")};`);
    });
    const code = [
      ...this.declarations,
      `const memory = new Float64Array(${this.memorySize});`,
      "return (items, count, firstChanged, values, limits) => {",
      "let from = firstChanged;",
      ...this.lines,
      "return true; };",
    ].join("\n");
    return this.normalised(code);
  }

  private pass(pass: number, sums: readonly (readonly Weighted[])[]): void {
    const { lines } = this;
    const all = [...this.passes.loops.values()];
    const loops = all.filter((loop) => loop.pass === pass);
    const lookahead = Math.max(...loops.map((loop) => loop.lookahead));
    lines.push(Number.isFinite(lookahead) ? `from = Math.max(0, from - ${lookahead});` : "from = 0;");
    for (const input of new Set(loops.flatMap((loop) => loop.inputs))) {
      const [known, { value }] = [this.allocate(), this.formOf(input)];
      lines.push(`if (${known} !== ${value}) { from = 0; ${known} = ${value}; }`);
    }
    for (const loop of loops) this.prepare(loop);
    for (const { node, start } of loops) {
      const done = `Math.min(from, n${node}end) - ${start}`;
      lines.push(`let n${node} = ${done} > 0 ? n${node}steps[${done} - 1] : ${this.initialValue(node)};`);
    }
    lines.push(
      `for (let at = from, end = Math.max(${loops.map(({ node }) => `n${node}end`)}) | 0; at < end; at++) {`,
    );
    for (const loop of loops) this.step(loop);
    const stops = all.flatMap((loop) => {
      const end = loop.pass === pass ? `Math.min(at, n${loop.node}end)` : "0";
      return loop.pass < pass ? [] : [`${this.ends.get(loop)} = ${end};`];
    });
    const tests = sums.flatMap((terms, index) => this.limitTest(terms, index, pass));
    if (tests.length > 0) lines.push(`if (${tests.join(" || ")}) { ${stops.join(" ")} return false; }`);
    lines.push("}");
    for (const loop of loops) this.finish(loop);
  }

  private prepare(loop: Loop): void {
    const { graph } = this.problem;
    const { node, start, domain } = loop;
    const name = `n${node}`;
    const end = this.ends.get(loop);
    this.declarations.push(`let ${name}buffer = new Float64Array(8);`);
    this.lines.push(
      `const ${name}size = Math.max(0, ${this.formOf(domain).grid?.sizes[0]});`,
      `const ${name}end = (${start} + ${name}size) | 0;`,
      `if (${name}end > ${name}buffer.length) ${name}buffer = grown(${name}buffer, ${name}end);`,
      `const ${name}steps = ${name}buffer;`,
      `if (${end} !== ${name}end) from = Math.min(from, ${end} | 0, ${name}end);`,
    );
    if (graph.op(node) === Op.Fold) return;
    this.remember(node, {
      value: `(${name}size === ${name}size ? ${name}steps.slice(0, ${name}size) : NaN)`,
      grid: { sizes: [`${name}size`], read: (index) => `${name}steps[${index}]` },
    });
  }

  private initialValue(loop: Node): string {
    const { graph } = this.problem;
    if (graph.op(loop) === Op.Fold) return NEUTRAL[graph.payload(loop) as Op] ?? "0";
    return graph.arity(loop) > 2 ? this.formOf(graph.operand(loop, 2)).value : "0";
  }

  private step({ node, start, domain }: Loop): void {
    const { graph } = this.problem;
    const name = `n${node}`;
    const element = graph.op(domain) === Op.Range ? "at" : this.formOf(domain).grid?.read(`at - ${start}`);
    this.lines.push(`if (at >= ${start} && at < ${name}end) {`);
    const term = this.body(graph.operand(node, 1), [element as string, name]);
    const value = graph.op(node) === Op.Fold ? operatorOf(graph.payload(node)).code?.([name, term]) : term;
    this.lines.push(`${name}steps[at - ${start}] = ${name} = ${value};`, "}");
  }

  private finish(loop: Loop): void {
    const { graph } = this.problem;
    const name = `n${loop.node}`;
    this.lines.push(`${this.ends.get(loop)} = ${name}end;`);
    if (graph.op(loop.node) !== Op.Fold) return;
    const op: Op = graph.payload(loop.node);
    this.lines.push(`if (!(${name}size ${op === Op.Min || op === Op.Max ? ">" : ">="} 0)) ${name} = NaN;`);
    this.remember(loop.node, { value: name });
  }

  private limitTest(terms: readonly Weighted[], index: number, pass: number): string[] {
    const { graph, bounds } = this.problem;
    const [[term, weight]] = terms;
    const fold = graph.op(term) === Op.Fallback ? graph.operand(term, 0) : term;
    if (terms.length > 1 || weight <= 0 || this.passes.loops.get(fold)?.pass !== pass) return [];
    const body = graph.operand(graph.operand(fold, 1), 0);
    if (!isNumeric(graph.typeOf(fold)) || graph.payload(fold) !== Op.Sum || bounds.lower[body] < 0) return [];
    this.limited.push(index);
    return [`${this.constant(weight)} * n${fold} > limits[${index}]`];
  }

  private allocate(): string {
    return `memory[${this.memorySize++}]`;
  }
}
