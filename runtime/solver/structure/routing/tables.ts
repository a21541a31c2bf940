/** Turns patterns into numbers for each item or each pair of items. */
import { Op, operatorOf, type Table } from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import { Random } from "../../core/random.ts";
import { UNREADABLE } from "./expansion.ts";
import type { ArcFunction, Arcs, PairTable } from "./routing.ts";
import { constantOf, FROM, isConstant, partsOf, type Term, TO } from "./terms.ts";

/** A table for so many items takes 72 MB in each thread. */
const MOST_TABULATED_ITEMS = 3000;
const SAMPLED_ARCS = 2000;
/** What an arc without a value costs, in the widest of the sampled arcs. */
const HOLE_COST = 1e6;

function compile(pattern: Term, itemCount: number): ArcFunction {
  const names = new Map<Term, string>();
  const lines: string[] = [];
  const data: Float64Array[] = [];
  const nameOf = (term: Term): string => {
    if (isConstant(term)) return `(${term.value})`;
    if (term.op === Op.Parameter) return term.value === FROM ? "from" : "to";
    if (!names.has(term)) {
      const code = codeOf(term);
      names.set(term, `v${lines.length}`);
      lines.push(`const v${lines.length} = ${code};`);
    }
    return names.get(term) as string;
  };
  const readOf = ({ shape, values }: Table, indices: readonly string[]): string => {
    const isInside = indices.map((index, axis) => `${index} >= 0 && ${index} < ${shape[axis]}`).join(" && ");
    const cell = indices.reduce((row, index, axis) => `(${row}) * ${shape[axis]} + ${index}`);
    return `${isInside} ? data[${data.push(values) - 1}][${cell}] : NaN`;
  };
  const codeOf = (term: Term): string => {
    // What an arc needs of one end, such as the cosine of a latitude, is worked out once for each item.
    if (pattern.positions.length > 1 && term.positions.length === 1)
      return `data[${data.push(byItem(term, itemCount)) - 1}][${term.positions[0] === FROM ? "from" : "to"}]`;
    if (term.op === Op.Linear)
      return [
        `(${term.value})`,
        ...partsOf(term).map(([part, weight]) => `(${weight}) * ${nameOf(part)}`),
      ].join(" + ");
    const [{ table } = term, ...indices] = term.operands;
    if (term.op === Op.At && table?.shape.length === indices.length)
      return readOf(table, indices.map(nameOf));
    const code = operatorOf(term.op)?.code;
    if (!code) throw UNREADABLE;
    return code(term.operands.map(nameOf));
  };
  if (pattern.recurrences.length > 0) throw UNREADABLE;
  const result = nameOf(pattern);
  return new Function("data", `return (from, to) => { ${lines.join("\n")} return ${result}; };`)(data);
}

function byItem(pattern: Term, itemCount: number): Float64Array {
  const formula = compile(pattern, itemCount);
  return new Float64Array(itemCount).map((_, item) => formula(item, item));
}

export class Tables {
  private readonly vectors = new Map<Term, Float64Array>();
  private readonly pairs = new Map<Term, Arcs>();

  /** `finite` holds the tables that are known to have no hole. */
  constructor(
    private readonly itemCount: number,
    private readonly finite: ReadonlySet<Table>,
  ) {}

  /** The finite values of a pattern of one item. */
  vector(pattern: Term): Float64Array {
    const values = this.bound(pattern);
    if (!values.every(Number.isFinite)) throw UNREADABLE;
    return values;
  }

  /** The same, where infinities are welcome. */
  bound(pattern: Term): Float64Array {
    let values = this.vectors.get(pattern);
    if (!values) {
      values = byItem(pattern, this.itemCount);
      if (values.some(Number.isNaN)) throw UNREADABLE;
      this.vectors.set(pattern, values);
    }
    return values;
  }

  /** `sign` is that of the weight that the arcs will get. */
  arcs(pattern: Term, sign = 1): Arcs {
    const arcs =
      this.pairs.get(pattern) ??
      this.inPlace(pattern) ??
      (this.itemCount > MOST_TABULATED_ITEMS ? this.computed(pattern, sign) : this.tabulated(pattern));
    this.pairs.set(pattern, arcs);
    return arcs;
  }

  /** Only a sample is searched for holes. Any other hole costs so much that routes avoid it. */
  private computed(pattern: Term, sign: number): ArcFunction {
    const { itemCount } = this;
    const formula = compile(pattern, itemCount);
    const random = new Random(0);
    let widest = 1;
    for (let sample = 0; sample < SAMPLED_ARCS; sample++) {
      const [from, to] = [random.below(itemCount), random.below(itemCount)];
      if (from !== to) widest = Math.max(widest, Math.abs(formula(from, to)));
    }
    const holeCost = sign * HOLE_COST * widest;
    if (!Number.isFinite(holeCost)) throw UNREADABLE;
    return (from, to) => {
      const value = formula(from, to);
      if (Number.isFinite(value)) return value;
      return from === to ? 0 : holeCost;
    };
  }

  /** `table[constants…][from + a][to + b]` needs no copy. */
  private inPlace({ op, operands }: Term): PairTable | undefined {
    const [container, ...indices] = operands;
    const table = container?.table;
    if (op !== Op.At || !table || !this.finite.has(table) || table.shape.length !== indices.length)
      return undefined;
    let offset = 0;
    for (const [axis, index] of indices.entries()) {
      const position = axis - indices.length + 2;
      const parts = partsOf(index);
      const isItem = parts.length === 1 && parts[0][0].op === Op.Parameter && parts[0][1] === 1;
      const fits = position < FROM ? isConstant(index) : isItem && parts[0][0].value === position;
      const start = constantOf(index);
      if (!fits || start < 0 || start + (isItem ? this.itemCount : 1) > table.shape[axis]) return undefined;
      offset = offset * table.shape[axis] + start;
    }
    return { values: table.values, offset, stride: table.shape[indices.length - 2 + TO] };
  }

  private tabulated(pattern: Term): PairTable {
    const size = this.itemCount;
    const formula = compile(pattern, size);
    const values = new Float64Array(size * size);
    for (let from = 0; from < size; from++) {
      checkpoint();
      for (let to = 0; to < size; to++) {
        const value = formula(from, to);
        // No route goes from an item to itself, so a hole there does no harm.
        if (Number.isFinite(value)) values[size * from + to] = value;
        else if (from !== to) throw UNREADABLE;
      }
    }
    return { values, offset: 0, stride: size };
  }
}
