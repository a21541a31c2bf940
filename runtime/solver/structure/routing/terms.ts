/** Expressions over the unknown items of one route. Equal terms are one object. */
import { evaluateOperator, Op, type Table } from "../../../model/index.ts";

export interface Term {
  readonly id: number;
  /** `Parameter` is a variable: the item at a position, or the value of a recurrence there. */
  readonly op: Op;
  readonly operands: readonly Term[];
  /** A constant's value, a sum's offset, or a variable's position. */
  readonly value: number;
  /** A sum's coefficients. */
  readonly weights: readonly number[];
  readonly table?: Table;
  /** The positions that it reads, ascending. No more than three are listed. */
  readonly positions: readonly number[];
  /** The recurrences that it reads. */
  readonly recurrences: readonly number[];
}

export type Part = readonly [term: Term, weight: number];

/** Where patterns keep their variables: one item is at `FROM`, and an arc goes from there to `TO`. */
export const FROM = 0;
export const TO = 1;

const ROUNDING = 1e-12;
const COMMUTATIVE = new Set([Op.Prod, Op.Min, Op.Max, Op.And, Op.Or, Op.Eq, Op.Neq]);
const NO_DETAILS = { operands: [], value: 0, weights: [], table: undefined, positions: [], recurrences: [] };

export const isConstant = (term: Term): boolean => term.op === Op.Constant;
export const isState = (term: Term): boolean => term.op === Op.Parameter && term.recurrences.length > 0;
export const constantOf = (term: Term): number =>
  isConstant(term) || term.op === Op.Linear ? term.value : 0;

/** The weighted terms of a sum, without its offset. */
export function partsOf(term: Term): Part[] {
  if (term.op === Op.Linear) return term.operands.map((operand, index) => [operand, term.weights[index]]);
  return isConstant(term) ? [] : [[term, 1]];
}

function merged(lists: readonly (readonly number[])[]): number[] {
  const members: number[] = [];
  for (const list of lists) {
    for (const member of list) if (members.length < 3 && !members.includes(member)) members.push(member);
  }
  return members.sort((a, b) => a - b);
}

export class Terms {
  private readonly known = new Map<string, Term>();
  readonly zero = this.constant(0);

  constant(value: number): Term {
    return this.intern(`${value}`, Op.Constant, { value });
  }

  /** Equal tables must come under one name. */
  table(name: string, table: Table): Term {
    return this.intern(`table ${name}`, Op.Table, { table });
  }

  item(position: number): Term {
    return this.intern(`@${position}`, Op.Parameter, { value: position, positions: [position] });
  }

  state(recurrence: number, position: number): Term {
    const details = { value: position, positions: [position], recurrences: [recurrence] };
    return this.intern(`${recurrence}@${position}`, Op.Parameter, details);
  }

  sum(parts: readonly Part[], offset = 0): Term {
    const totals = new Map<Term, number>();
    let value = offset;
    for (const [part, scale] of parts) {
      value += scale * constantOf(part);
      for (const [term, weight] of partsOf(part)) {
        const total = (totals.get(term) ?? 0) + scale * weight;
        totals.set(term, Math.abs(total) > ROUNDING * Math.abs(scale * weight) ? total : 0);
      }
    }
    const kept = [...totals].filter(([, weight]) => weight !== 0).sort(([a], [b]) => a.id - b.id);
    if (kept.length === 0 || Number.isNaN(value)) return this.constant(value);
    if (kept.length === 1 && value === 0 && kept[0][1] === 1) return kept[0][0];
    const key = `${value}+${kept.map(([term, weight]) => `${weight}*${term.id}`)}`;
    const weights = kept.map(([, weight]) => weight);
    return this.compound(
      key,
      Op.Linear,
      kept.map(([term]) => term),
      { value, weights },
    );
  }

  total(addends: readonly Term[], offset = 0): Term {
    return this.sum(
      addends.map((term) => [term, 1]),
      offset,
    );
  }

  minus(a: Term, b: Term): Term {
    return this.sum([
      [a, 1],
      [b, -1],
    ]);
  }

  /** Any operator but `Linear`, worked out as far as its constant operands allow. */
  apply(op: Op, operands: readonly Term[]): Term {
    const constants = operands.filter(isConstant).map(({ value }) => value);
    const others = operands.filter((operand) => !isConstant(operand));
    if (op === Op.Array) return this.plain(op, operands);
    if (others.length === 0) return this.constant(evaluateOperator(op, constants, 0) as number);
    if (op === Op.And || op === Op.Or) {
      const deciding = Number(op === Op.Or);
      if (constants.includes(deciding)) return this.constant(deciding);
      if (!constants.some(Number.isNaN)) return others.length === 1 ? others[0] : this.plain(op, others);
    }
    if (op !== Op.If && op !== Op.And && op !== Op.Or && constants.some(Number.isNaN))
      return this.constant(Number.NaN);
    if (op === Op.Prod && constants.length > 0) {
      const factor = constants.reduce((a, b) => a * b);
      return this.sum([[others.length === 1 ? others[0] : this.plain(op, others), factor]]);
    }
    if ((op === Op.Max || op === Op.Min) && operands.length === 1) return operands[0];
    return op === Op.At ? this.read(operands) : this.plain(op, operands);
  }

  /** The same term, about other positions. */
  moved(term: Term, positionFor: (position: number) => number): Term {
    const images = new Map<Term, Term>();
    const imageOf = (source: Term): Term => {
      if (source.positions.length === 0) return source;
      const image = images.get(source) ?? rebuilt(source);
      images.set(source, image);
      return image;
    };
    const rebuilt = (source: Term): Term => {
      const { op, value } = source;
      if (isState(source)) return this.state(source.recurrences[0], positionFor(value));
      if (op === Op.Parameter) return this.item(positionFor(value));
      if (op !== Op.Linear) return this.plain(op, source.operands.map(imageOf));
      return this.sum(
        partsOf(source).map(([part, weight]) => [imageOf(part), weight]),
        value,
      );
    };
    return imageOf(term);
  }

  shifted(term: Term, distance: number): Term {
    return this.moved(term, (position) => position + distance);
  }

  /** The part of a sum that reads exactly these positions, as a pattern: the first is at `FROM`, the other at `TO`. */
  partAt(term: Term, ...wanted: number[]): Term {
    const isWanted = ([{ positions }]: Part): boolean =>
      positions.length === wanted.length && wanted.every((position) => positions.includes(position));
    return this.moved(this.sum(partsOf(term).filter(isWanted)), (position) => wanted.indexOf(position));
  }

  /** Terms whose maximum is this one. */
  alternativesOf(term: Term): Term[] {
    const parts = partsOf(term);
    const maxima = parts.filter(
      ([{ op, recurrences }, weight]) =>
        op === (weight > 0 ? Op.Max : Op.Min) && (recurrences.length > 0 || parts.length === 1),
    );
    if (maxima.length !== 1) return [term];
    const [[maximum, weight]] = maxima;
    return maximum.operands.flatMap((operand) =>
      this.alternativesOf(
        this.sum([
          [term, 1],
          [maximum, -weight],
          [operand, weight],
        ]),
      ),
    );
  }

  private read([container, ...indices]: readonly Term[]): Term {
    if (container.op === Op.At) return this.read([...container.operands, ...indices]);
    if (container.op === Op.Array && isConstant(indices[0])) {
      const element = container.operands[indices[0].value] ?? this.constant(Number.NaN);
      return indices.length === 1 || isConstant(element)
        ? element
        : this.read([element, ...indices.slice(1)]);
    }
    const { table } = container;
    if (table?.shape.length !== indices.length || !indices.every(isConstant))
      return this.plain(Op.At, [container, ...indices]);
    const cell = indices.reduce(
      (row, { value }, axis) =>
        value >= 0 && value < table.shape[axis] ? row * table.shape[axis] + value : Number.NaN,
      0,
    );
    return this.constant(table.values[cell] ?? Number.NaN);
  }

  private plain(op: Op, written: readonly Term[]): Term {
    const operands = COMMUTATIVE.has(op) ? [...written].sort((a, b) => a.id - b.id) : written;
    return this.compound(`${op}(${operands.map(({ id }) => id)})`, op, operands, {});
  }

  private compound(key: string, op: Op, operands: readonly Term[], details: Partial<Term>): Term {
    return (
      this.known.get(key) ??
      this.intern(key, op, {
        ...details,
        operands,
        positions: merged(operands.map(({ positions }) => positions)),
        recurrences: merged(operands.map(({ recurrences }) => recurrences)),
      })
    );
  }

  private intern(key: string, op: Op, details: Partial<Term>): Term {
    const term = this.known.get(key) ?? { id: this.known.size, op, ...NO_DETAILS, ...details };
    this.known.set(key, term);
    return term;
  }
}
