/** Reads constraints and costs that are functions of one sum of literals, such as the staff on a shift. */
import { type Node, Op } from "../../../model/index.ts";
import { difference, type Weighted } from "../../core/linear-form.ts";
import type { DiscreteReader } from "../discrete/reader.ts";
import { leavesUnder, MIXED, NONE } from "../expressions/dependencies.ts";
import { compileFormula } from "../expressions/formula.ts";

const MOST_LEVELS = 2000;
const MOST_NODES = 100;

/** A sum of ints, scaled and shifted to take the levels 0, 1, 2 and so on. */
export interface Tally {
  readonly literals: Int32Array;
  readonly steps: Int32Array;
  /** The level when none of its literals is chosen. */
  readonly base: number;
  /** By level. Infinite where a constraint fails. */
  readonly costs: Float64Array;
}

/** A sum of the model is `offset + scale × level`. */
interface Reading {
  readonly tally: Tally;
  readonly offset: number;
  readonly scale: number;
}

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

export class TallyReader {
  private readonly known = new Map<string, Tally>();
  private readonly used = new Set<Tally>();
  /** By node: 1 for a weighted sum of functions of one variable each. */
  private readonly isSeparable: Uint8Array;

  constructor(private readonly reader: DiscreteReader) {
    const { graph, variableOf } = reader;
    this.isSeparable = new Uint8Array(graph.size);
    for (let node = 0; node < graph.size; node++) {
      const isAffine = graph.op(node) === Op.Linear || graph.op(node) === Op.Not;
      this.isSeparable[node] = Number(
        variableOf[node] !== MIXED || (isAffine && this.hasSeparableOperands(node)),
      );
    }
  }

  get tallies(): Tally[] {
    return [...this.used];
  }

  /** Adds a term of the objective, or without a weight a constraint. Returns false if it has another form. */
  add(node: Node, weight?: number): boolean {
    const { graph, variableOf } = this.reader;
    const isLeaf = (leaf: Node): boolean => this.isSeparable[leaf] === 1 || this.testOf(leaf) !== undefined;
    const leaves =
      leavesUnder(graph, [node], isLeaf, MOST_NODES)?.filter((leaf) => variableOf[leaf] !== NONE) ?? [];
    const tests = leaves.map((leaf) => (this.isSeparable[leaf] ? undefined : this.testOf(leaf)));
    const readings = leaves.map((leaf, index) => this.read(tests[index]?.parts ?? [[leaf, 1]]));
    const tally = readings[0]?.tally;
    if (!tally || !readings.every((reading): reading is Reading => reading?.tally === tally)) return false;
    const formula = compileFormula(graph, node, leaves);
    if (!formula || !this.reader.affords(tally.costs.length * leaves.length)) return false;
    for (let level = 0; level < tally.costs.length; level++) {
      const sums = readings.map(({ offset, scale }) => offset + scale * level);
      const value = formula(sums.map((sum, index) => Number(tests[index]?.holds(sum) ?? sum)));
      const isAllowed = weight === undefined ? value === 1 : Number.isFinite(value);
      tally.costs[level] += isAllowed ? (weight ?? 0) * value : Number.POSITIVE_INFINITY;
    }
    this.used.add(tally);
    return true;
  }

  /** How many literals a comparison of sums reads. Any other constraint counts as the broadest. */
  breadthOf(constraint: Node): number {
    const parts = this.testOf(constraint)?.parts;
    return (parts && this.reader.sumOf(parts)?.literals.length) ?? Number.MAX_SAFE_INTEGER;
  }

  private hasSeparableOperands(node: Node): boolean {
    return this.reader.graph.operands(node).every((operand) => this.isSeparable[operand]);
  }

  /** A condition that is a test on one sum. */
  private testOf(node: Node): { parts: Weighted[]; holds(sum: number): boolean } | undefined {
    const { graph } = this.reader;
    if (!this.hasSeparableOperands(node)) return undefined;
    const op = graph.op(node);
    if (op === Op.Leq) return { parts: difference(graph, node), holds: (sum) => sum <= 0 };
    if (op === Op.Eq || op === Op.Neq)
      return { parts: difference(graph, node), holds: (sum) => (sum === 0) === (op === Op.Eq) };
    if (op !== Op.Or && op !== Op.And) return undefined;
    const parts = graph.operands(node).map((operand): Weighted => [operand, 1]);
    return { parts, holds: (sum) => sum >= (op === Op.Or ? 1 : parts.length) };
  }

  private read(parts: readonly Weighted[]): Reading | undefined {
    const sum = this.reader.sumOf(parts);
    if (!sum || sum.literals.length === 0) return undefined;
    const { literals, coefficients } = sum;
    const isUniform = coefficients.every((each) => Math.abs(each) === Math.abs(coefficients[0]));
    if (!isUniform && !coefficients.every(Number.isInteger)) return undefined;
    const scale = isUniform ? coefficients[0] : Math.sign(coefficients[0]) * coefficients.reduce(gcd, 0);
    const { owner } = this.reader.variables;
    let [lowest, highest, least, most] = [0, 0, 0, 0];
    literals.forEach((literal, index) => {
      least = Math.min(least, coefficients[index] / scale);
      most = Math.max(most, coefficients[index] / scale);
      if (owner[literals[index + 1]] !== owner[literal])
        [lowest, highest, least, most] = [lowest + least, highest + most, 0, 0];
    });
    if (highest - lowest >= MOST_LEVELS) return undefined;
    const steps = Int32Array.from(coefficients, (each) => each / scale);
    const key = `${literals} ${steps}`;
    const tally = this.known.get(key) ?? {
      literals,
      steps,
      base: -lowest,
      costs: new Float64Array(highest - lowest + 1),
    };
    this.known.set(key, tally);
    return { tally, scale, offset: sum.offset + scale * lowest };
  }
}
