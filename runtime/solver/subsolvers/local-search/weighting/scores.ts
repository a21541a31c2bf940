import { IndexSet } from "../../../core/index-set.ts";
import type { Clashes, Pair } from "../../../structure/discrete/relations.ts";
import type { Limit } from "../../../structure/discrete/system.ts";
import type { Variables } from "../../../structure/discrete/variables.ts";

/** Turns counts, stored one place late, into the starts of their stretches. */
function accumulate(starts: Int32Array): void {
  for (let index = 1; index < starts.length; index++) starts[index] += starts[index - 1];
}

/**
 * Keeps, for every literal, the weighted violation that its variable would cause there while the others stay.
 * Constraints are numbered with the limits first, then the pairs.
 */
export class Scores {
  /** By variable: its literal, or -1 before its first move. */
  readonly chosen: Int32Array;
  /** By literal. A move changes the weighted violation by the difference of two. */
  readonly penalty: Float64Array;
  readonly violated: IndexSet;

  /** The entries of the limits, by limit. A *term* is the entries of one variable in one limit. */
  readonly firstEntry: Int32Array;
  readonly entryLiteral: Int32Array;
  readonly entryCoefficient: Float64Array;
  readonly entryTerm: Int32Array;
  /** By term: the coefficient of the chosen literal. */
  readonly held: Float64Array;
  readonly activity: Float64Array;
  readonly upper: Float64Array;
  private readonly lower: Float64Array;
  /** By limit: no move changes its activity by more. */
  private readonly reach: Float64Array;
  private readonly weight: Float64Array;
  /** By constraint: the weight at which a typical move changes its violation by 1. */
  private readonly unit: Float64Array;

  /** The same entries by literal. */
  private readonly firstUse: Int32Array;
  private readonly useEntry: Int32Array;
  private readonly useLimit: Int32Array;

  /** The pairs by variable. A link's clashes for a value are at `firstClash[linkTable + value]`. */
  private readonly firstLink: Int32Array;
  private readonly linkOther: Int32Array;
  private readonly linkConstraint: Int32Array;
  private readonly linkTable: Int32Array;
  private readonly firstClash: Int32Array;
  private readonly clashes: Int32Array;

  /** Literals that `isBarred` marks get no score, and must never be chosen. */
  constructor(
    readonly variables: Variables,
    readonly limits: readonly Limit[],
    readonly pairs: readonly Pair[],
    isBarred: Uint8Array,
  ) {
    const { owner, count } = variables;
    const entries = limits.reduce((total, { sum }) => total + sum.literals.length, 0);
    this.chosen = new Int32Array(count).fill(-1);
    this.penalty = new Float64Array(owner.length);
    this.violated = new IndexSet(limits.length + pairs.length);
    this.unit = new Float64Array(limits.length + pairs.length).fill(1);
    this.weight = new Float64Array(this.unit.length);
    this.activity = Float64Array.from(limits, ({ sum }) => sum.offset);
    this.lower = Float64Array.from(limits, ({ lower }) => lower);
    this.upper = Float64Array.from(limits, ({ upper }) => upper);
    this.reach = new Float64Array(limits.length);
    this.firstEntry = new Int32Array(limits.length + 1);
    this.entryLiteral = new Int32Array(entries);
    this.entryCoefficient = new Float64Array(entries);
    this.entryTerm = new Int32Array(entries);
    this.held = new Float64Array(entries);
    this.firstUse = new Int32Array(owner.length + 1);
    this.useEntry = new Int32Array(entries);
    this.useLimit = new Int32Array(entries);
    this.layOutLimits(isBarred);

    this.firstLink = new Int32Array(count + 1);
    this.linkOther = new Int32Array(2 * pairs.length);
    this.linkConstraint = new Int32Array(2 * pairs.length);
    this.linkTable = new Int32Array(2 * pairs.length);
    const tables = this.layOutPairs().flat();
    this.clashes = Int32Array.from(tables.flat());
    this.firstClash = Int32Array.from([0, ...tables.map((values) => values.length)]);
    accumulate(this.firstClash);

    this.weight.set(this.unit);
    for (let limit = 0; limit < limits.length; limit++) {
      this.spread(limit, this.weight[limit]);
      this.classify(limit);
    }
  }

  degreeOf(variable: number): number {
    const { firstLiteral } = this.variables;
    const uses = this.firstUse[firstLiteral[variable + 1]] - this.firstUse[firstLiteral[variable]];
    return uses + this.firstLink[variable + 1] - this.firstLink[variable];
  }

  choose(literal: number): void {
    const variable = this.variables.owner[literal];
    const old = this.chosen[variable];
    this.chosen[variable] = literal;
    if (old >= 0) this.count(variable, old, -1);
    this.count(variable, literal, 1);
  }

  /** For a violated constraint. */
  raiseWeight(constraint: number): void {
    this.weight[constraint] += this.unit[constraint];
    if (constraint < this.limits.length) {
      this.spread(constraint, this.unit[constraint]);
      return;
    }
    const { first, second, relation } = this.pairs[constraint - this.limits.length];
    const { firstLiteral } = this.variables;
    for (const value of relation.forward[this.chosen[first] - firstLiteral[first]])
      this.penalty[firstLiteral[second] + value]++;
    for (const value of relation.backward[this.chosen[second] - firstLiteral[second]])
      this.penalty[firstLiteral[first] + value]++;
  }

  resetWeights(): void {
    this.weight.set(this.unit);
    this.penalty.fill(0);
    for (let limit = 0; limit < this.limits.length; limit++) this.spread(limit, this.weight[limit]);
    for (const [variable, literal] of this.chosen.entries()) this.countInPairs(variable, literal, 1);
  }

  setUpper(limit: number, upper: number): void {
    this.spread(limit, -this.weight[limit]);
    this.upper[limit] = upper;
    this.spread(limit, this.weight[limit]);
    this.classify(limit);
  }

  private count(variable: number, literal: number, sign: number): void {
    for (let use = this.firstUse[literal]; use < this.firstUse[literal + 1]; use++) {
      const entry = this.useEntry[use];
      this.shift(this.useLimit[use], this.entryTerm[entry], sign * this.entryCoefficient[entry]);
      this.held[this.entryTerm[entry]] = sign > 0 ? this.entryCoefficient[entry] : 0;
    }
    this.countInPairs(variable, literal, sign);
  }

  private countInPairs(variable: number, literal: number, sign: number): void {
    const { firstClash, clashes, penalty, chosen, weight, linkOther, linkTable, linkConstraint } = this;
    const { firstLiteral } = this.variables;
    const value = literal - firstLiteral[variable];
    const lastLink = this.firstLink[variable + 1];
    for (let link = this.firstLink[variable]; link < lastLink; link++) {
      const other = linkOther[link];
      const constraint = linkConstraint[link];
      const end = firstClash[linkTable[link] + value + 1];
      for (let clash = firstClash[linkTable[link] + value]; clash < end; clash++) {
        const ruledOut = firstLiteral[other] + clashes[clash];
        penalty[ruledOut] += sign * weight[constraint];
        if (ruledOut !== chosen[other]) continue;
        if (sign > 0) this.violated.add(constraint);
        else this.violated.delete(constraint);
      }
    }
  }

  /** O(entries of the limit), unless it is out of every move's reach before and after. */
  private shift(limit: number, movedTerm: number, step: number): void {
    const { entryTerm, entryCoefficient, entryLiteral, held, penalty } = this;
    const before = this.activity[limit];
    const after = before + step;
    const lower = this.lower[limit];
    const upper = this.upper[limit];
    const reach = this.reach[limit];
    this.activity[limit] = after;
    const least = Math.min(before, after);
    const most = Math.max(before, after);
    if (least - reach >= lower && most + reach <= upper) return;
    this.classify(limit);
    // Far outside, the violation is linear, so no score changes either.
    if (most + reach <= lower || least - reach >= upper) return;
    const weight = this.weight[limit];
    const end = this.firstEntry[limit + 1];
    for (let entry = this.firstEntry[limit]; entry < end; entry++) {
      const term = entryTerm[entry];
      if (term === movedTerm) continue;
      const coefficient = entryCoefficient[entry];
      const change =
        added(after - held[term], coefficient, lower, upper) -
        added(before - held[term], coefficient, lower, upper);
      penalty[entryLiteral[entry]] += weight * change;
    }
  }

  /** Adds a limit's part of the scores, at a weight. */
  private spread(limit: number, weight: number): void {
    const { entryTerm, entryCoefficient, entryLiteral, held, penalty } = this;
    const activity = this.activity[limit];
    const lower = this.lower[limit];
    const upper = this.upper[limit];
    const end = this.firstEntry[limit + 1];
    for (let entry = this.firstEntry[limit]; entry < end; entry++)
      penalty[entryLiteral[entry]] +=
        weight * added(activity - held[entryTerm[entry]], entryCoefficient[entry], lower, upper);
  }

  private classify(limit: number): void {
    if (excess(this.activity[limit], this.lower[limit], this.upper[limit]) > 0) this.violated.add(limit);
    else this.violated.delete(limit);
  }

  private layOutLimits(isBarred: Uint8Array): void {
    const { owner } = this.variables;
    let entry = 0;
    this.limits.forEach(({ sum: { literals, coefficients } }, limit) => {
      const first = entry;
      let [least, most, total] = [0, 0, 0];
      for (let index = 0; index < literals.length; index++) {
        const literal = literals[index];
        if (isBarred[literal]) continue;
        const coefficient = coefficients[index];
        const isSameTerm = entry > first && owner[this.entryLiteral[entry - 1]] === owner[literal];
        least = Math.min(isSameTerm ? least : 0, coefficient);
        most = Math.max(isSameTerm ? most : 0, coefficient);
        this.reach[limit] = Math.max(this.reach[limit], most - least);
        total += Math.abs(coefficient);
        this.entryTerm[entry] = isSameTerm ? this.entryTerm[entry - 1] : entry;
        this.entryLiteral[entry] = literal;
        this.entryCoefficient[entry++] = coefficient;
        this.firstUse[literal + 1]++;
      }
      this.firstEntry[limit + 1] = entry;
      if (total > 0) this.unit[limit] = (entry - first) / total;
    });
    accumulate(this.firstUse);
    const next = this.firstUse.slice();
    for (let limit = 0; limit < this.limits.length; limit++) {
      for (let at = this.firstEntry[limit]; at < this.firstEntry[limit + 1]; at++) {
        const use = next[this.entryLiteral[at]]++;
        this.useEntry[use] = at;
        this.useLimit[use] = limit;
      }
    }
  }

  /** Returns the distinct tables, in the order in which `linkTable` counts their values. */
  private layOutPairs(): Clashes[] {
    for (const { first, second } of this.pairs) {
      this.firstLink[first + 1]++;
      this.firstLink[second + 1]++;
    }
    accumulate(this.firstLink);
    const next = this.firstLink.slice();
    const starts = new Map<Clashes, number>();
    let values = 0;
    const link = (variable: number, other: number, table: Clashes, pair: number): void => {
      if (!starts.has(table)) {
        starts.set(table, values);
        values += table.length;
      }
      this.linkOther[next[variable]] = other;
      this.linkConstraint[next[variable]] = this.limits.length + pair;
      this.linkTable[next[variable]++] = starts.get(table) as number;
    };
    this.pairs.forEach(({ first, second, relation }, pair) => {
      link(first, second, relation.forward, pair);
      link(second, first, relation.backward, pair);
    });
    return [...starts.keys()];
  }
}

function excess(activity: number, lower: number, upper: number): number {
  return activity > upper ? activity - upper : activity < lower ? lower - activity : 0;
}

/** What a coefficient adds to the violation, on top of the rest of the sum. */
function added(rest: number, coefficient: number, lower: number, upper: number): number {
  return excess(rest + coefficient, lower, upper) - excess(rest, lower, upper);
}
