import { type Graph, isNumeric, Kind, type Node, Op, watchesOf } from "../../model/index.ts";
import { type Input, KERNEL_SCOPE, kernelCode, wideKernelCode } from "./kernel-code.ts";
import { Role } from "./roles.ts";
import type { Store } from "./stores.ts";

/** Runs the kernel of some index on the slots from `at`. */
export type RunKernel = (kernel: number, at: number) => void;

export type Arrangement = Pick<Input, "shape" | "nesting">;

/** Only so many kernels are called by name, which lets V8 inline them. */
const MOST_NAMED_KERNELS = 48;
/** A table's length is written into the code, unless there are so many that no kernel would get hot. */
const MOST_WRITTEN_LENGTHS = 8;
const LITERALS = [-1, 0, 1, 2];
const NUMBER: Input = { role: Role.Given };

/** Finds the nodes that are computed alike, so that a million cells need only a few functions. */
export class Kernels {
  private readonly codes: string[] = [];
  private readonly byHash = new Map<number, { tokens: number[]; kernel: number }[]>();
  private readonly byCode = new Map<string, number>();
  private readonly inputTokens = new Map<string, number>();
  private readonly writtenLengths = new Set<number>();
  private readonly inputTokenOf: Int32Array;
  private readonly visitedBy: Int32Array;
  private readonly localIndex: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly roles: Uint8Array,
    private readonly arrangementOf: (node: Node) => Arrangement | undefined,
  ) {
    this.inputTokenOf = new Int32Array(graph.size);
    this.visitedBy = new Int32Array(graph.size);
    this.localIndex = new Int32Array(graph.size);
  }

  wide(node: Node): number {
    return this.register(wideKernelCode(this.graph, node));
  }

  /** For an array, which is read in place and only has to wake its users. */
  empty(): number {
    return this.register("");
  }

  /**
   * The kernel of a node. `addSlot` is called with each input that takes a slot, in order, and `addArrayRead`
   * with each step that has an array among its operands.
   */
  of(root: Node, addSlot: (input: Node) => void, addArrayRead: (step: Node, array: Node) => void): number {
    const { graph, roles, visitedBy, localIndex } = this;
    const nodes = [root];
    const tokens = [roles[root]];
    visitedBy[root] = root;
    for (const node of nodes) {
      if (node !== root && roles[node] !== Role.Inlined) {
        tokens.push(-this.tokenOf(node));
        if (this.literalOf(node) === undefined) addSlot(node);
        continue;
      }
      tokens.push(graph.op(node), graph.payload(node), graph.arity(node));
      if (graph.op(node) === Op.Fold || graph.op(node) === Op.Generate) this.addLoopTokens(node, tokens);
      for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++) {
        const operand = graph.operandPool[edge];
        if (roles[operand] === Role.Array) addArrayRead(node, operand);
        if (visitedBy[operand] !== root) {
          visitedBy[operand] = root;
          localIndex[operand] = nodes.push(operand);
        }
        tokens.push(localIndex[operand]);
      }
    }

    let hash = 0;
    for (const token of tokens) hash = (Math.imul(hash, 1_000_003) + token) & 0x3fffffff;
    const candidates = this.byHash.get(hash) ?? [];
    for (const known of candidates) if (areEqual(known.tokens, tokens)) return known.kernel;
    const kernel = this.register(this.write(root, nodes));
    this.byHash.set(hash, [...candidates, { tokens, kernel }]);
    return kernel;
  }

  compile(values: Float64Array, slots: Int32Array, stores: readonly Store[]): RunKernel {
    const names = this.codes.map((_, kernel) => `kernel${kernel}`);
    const source = [
      ...this.codes.map((code, kernel) => `function ${names[kernel]}(at) {\n${code}\n}`),
      `const kernels = [${names.join(", ")}];`,
      "return function runKernel(kernel, at) { switch (kernel) {",
      ...names.slice(0, MOST_NAMED_KERNELS).map((name, kernel) => `case ${kernel}: return ${name}(at);`),
      "default: return kernels[kernel](at); } };",
    ];
    const scope = { values, slots, stores, ...KERNEL_SCOPE };
    // Constants, unlike parameters, are folded into optimised code.
    const prologue = `"use strict"; const { ${Object.keys(scope).join(", ")} } = scope;\n`;
    return new Function("scope", prologue + source.join("\n"))(scope);
  }

  /** The code of a loop also depends on types and constants, which the other tokens leave out. */
  private addLoopTokens(loop: Node, tokens: number[]): void {
    const { graph } = this;
    const watches = graph.op(loop) === Op.Fold ? watchesOf(graph, loop) : undefined;
    tokens.push(Number(graph.typeOf(graph.operand(loop, 0)) === Kind.Interval), watches?.size ?? -1);
    for (const { slope } of watches?.values() ?? []) tokens.push(slope);
  }

  private write(root: Node, nodes: readonly Node[]): string {
    const isStep = (node: Node): boolean => node === root || this.roles[node] === Role.Inlined;
    const inputs = new Map(nodes.filter((node) => !isStep(node)).map((node) => [node, this.inputOf(node)]));
    const steps = nodes.filter(isStep).sort((a, b) => a - b);
    return kernelCode(this.graph, root, this.roles[root], steps, inputs);
  }

  private register(code: string): number {
    if (!this.byCode.has(code)) this.byCode.set(code, this.codes.push(code) - 1);
    return this.byCode.get(code) as number;
  }

  private literalOf(node: Node): number | undefined {
    const { graph } = this;
    return graph.isConstant(node) && LITERALS.includes(graph.payload(node)) ? graph.payload(node) : undefined;
  }

  private inputOf(node: Node): Input {
    const literal = this.literalOf(node);
    if (literal !== undefined) return { role: Role.Given, literal };
    if (isNumeric(this.graph.typeOf(node))) return NUMBER;
    const input = { role: this.roles[node], ...this.arrangementOf(node) };
    if (input.role !== Role.Table || input.shape?.length !== 1) return input;
    if (this.writtenLengths.size < MOST_WRITTEN_LENGTHS) this.writtenLengths.add(input.shape[0]);
    return this.writtenLengths.has(input.shape[0]) ? input : { role: Role.Table };
  }

  private tokenOf(node: Node): number {
    if (this.inputTokenOf[node] === 0) {
      const input = this.inputOf(node);
      const key = input === NUMBER ? "" : JSON.stringify(input);
      if (!this.inputTokens.has(key)) this.inputTokens.set(key, this.inputTokens.size + 1);
      this.inputTokenOf[node] = this.inputTokens.get(key) as number;
    }
    return this.inputTokenOf[node];
  }
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
