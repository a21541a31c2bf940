import { type Graph, type Node, Op } from "../../model/index.ts";
import { type Form, KernelWriter } from "./kernel-code.ts";

/** An int that stays out of floating point. Its `value` means nothing while one of `guards` is negative. */
interface Index {
  readonly value: string;
  readonly guards: readonly string[];
  readonly lower: number;
  readonly upper: number;
}

const LARGEST_OFFSET = 2 ** 20;

/** Writes positions, items and the reads that they index as 32-bit ints, where a kernel would allow for NaN. */
export class IndexWriter extends KernelWriter {
  private readonly indices = new Map<Node, Index>();
  private readonly domainSize: number;

  constructor(
    graph: Graph,
    private readonly list: Node,
  ) {
    super(graph);
    this.domainSize = graph.domainSizeOf(list);
    const read = (index: string): string => `items[${index}]`;
    this.remember(list, { value: "items.subarray(0, count)", grid: { sizes: ["count"], read } });
  }

  override define(node: Node, expression: string): Form {
    const form = super.define(node, expression);
    const isItem = /^items\[[^\]]*\]$/.test(expression);
    if (isItem || expression === "at")
      this.indices.set(node, {
        value: form.value,
        guards: [],
        lower: 0,
        upper: isItem ? this.domainSize - 1 : Infinity,
      });
    else this.indices.delete(node);
    return form;
  }

  override compute(node: Node): Form {
    const { graph } = this;
    const op = graph.op(node);
    const [first, ...others] = graph.operands(node);
    const keys = others.map((operand) => this.indexOf(operand));
    if (op === Op.Count && first === this.list)
      return this.keep(node, { value: "count", guards: [], lower: 0, upper: this.domainSize });
    if (keys.length === 0 || !keys.every((key) => key !== undefined)) return super.compute(node);
    const [key, term] = keys;
    if (op === Op.Linear && keys.length === 2 && graph.payload(others[0]) === 1) {
      const offset = this.indexOf(first);
      const [lower, upper] = [term.lower + graph.payload(first), term.upper + graph.payload(first)];
      if (offset)
        return this.keep(node, {
          value: `(${offset.value} + ${term.value})`,
          guards: term.guards,
          lower,
          upper,
        });
    }
    if (first === this.list && (op === Op.At || (op === Op.AtOrMinusOne && key.guards.length === 0))) {
      const isInside = [
        ...key.guards.map((guard) => `${guard} >= 0`),
        `${key.value} >= 0`,
        `${key.value} < count`,
      ];
      const value = `n${node}item`;
      this.lines.push(`const ${value} = ${isInside.join(" && ")} ? items[${key.value}] : -1;`);
      const upper = this.domainSize - 1;
      return this.keep(
        node,
        op === Op.At ? { value, guards: [value], lower: 0, upper } : { value, guards: [], lower: -1, upper },
      );
    }
    const grid = op === Op.At ? this.formOf(first).grid : undefined;
    if (grid?.sizes.length !== keys.length) return super.compute(node);
    const tests = keys.flatMap(({ value, guards, lower, upper }, axis) => [
      ...guards.map((guard) => `${guard} >= 0`),
      ...(lower < 0 ? [`${value} >= 0`] : []),
      ...(upper < Number(grid.sizes[axis]) ? [] : [`${value} < ${grid.sizes[axis]}`]),
    ]);
    const entry = keys
      .map(({ value }) => value)
      .reduce((row, next, axis) => `(${row} * ${grid.sizes[axis]} + ${next})`);
    return this.define(
      node,
      tests.length > 0 ? `${tests.join(" && ")} ? ${grid.read(entry)} : NaN` : grid.read(entry),
    );
  }

  private indexOf(node: Node): Index | undefined {
    if (!this.graph.isConstant(node)) return this.indices.get(node);
    const value = this.graph.payload(node);
    if (!Number.isInteger(value) || Math.abs(value) > LARGEST_OFFSET) return undefined;
    return { value: `(${this.formOf(node).value} | 0)`, guards: [], lower: value, upper: value };
  }

  private keep(node: Node, index: Index): Form {
    const { value, guards } = index;
    const form = super.define(
      node,
      guards.length > 0 ? `(${guards.join(" | ")}) < 0 ? NaN : ${value}` : value,
    );
    this.indices.set(node, index);
    return form;
  }
}
