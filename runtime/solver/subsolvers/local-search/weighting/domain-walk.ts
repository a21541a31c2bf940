import type { Random } from "../../../core/random.ts";
import { type LiteralSum, valueOfSum } from "../../../structure/discrete/reader.ts";
import type { System } from "../../../structure/discrete/system.ts";
import { Scores } from "./scores.ts";
import { TabuWalk } from "./tabu.ts";
import { justUnder, type Walk } from "./walk.ts";

const FIRST_PATIENCE = 20_000;

/** Seeks feasibility. A maximum or a count to minimise becomes a bound, which bars literals. */
export class DomainWalk implements Walk {
  readonly chosen: Int32Array;
  private readonly scores: Scores;
  private readonly tabu: TabuWalk;
  private readonly isBarred: Uint8Array;
  /** By literal: the least that it makes the maximum, or the last group that it is in. Lower is preferred. */
  private readonly level: Float64Array;
  /** The operands of the maximum that have several variables. They follow the system's limits. */
  private readonly sums: readonly LiteralSum[];
  /** The largest constant operand. */
  private readonly floor: number;
  private readonly isWhole: boolean;
  private readonly groups: readonly Int32Array[];
  /** The variables that have no value yet, the one with most constraints last. */
  private readonly unplaced: number[];
  private bound = Number.POSITIVE_INFINITY;
  private patience = FIRST_PATIENCE;
  private stalled = 0;

  constructor(
    private readonly system: System,
    private readonly random: Random,
  ) {
    const { variables, aim } = system;
    const { owner, firstLiteral } = variables;
    const operands = aim?.kind === "maximum" ? aim.sums : [];
    const isShared = ({ literals }: LiteralSum): boolean =>
      literals.some((literal) => owner[literal] !== owner[literals[0]]);
    this.sums = operands.filter(isShared);
    this.floor = operands.reduce(
      (most, { literals, offset }) => (literals.length > 0 ? most : Math.max(most, offset)),
      Number.NEGATIVE_INFINITY,
    );
    this.isWhole = operands.every(
      ({ offset, coefficients }) => Number.isInteger(offset) && coefficients.every(Number.isInteger),
    );
    this.groups = aim?.kind === "count" ? aim.groups.map((group) => Int32Array.from(group)) : [];
    this.level = new Float64Array(owner.length).fill(Number.NEGATIVE_INFINITY);
    for (const { offset, literals, coefficients } of operands.filter(
      (sum) => sum.literals.length > 0 && !isShared(sum),
    )) {
      const variable = owner[literals[0]];
      for (let literal = firstLiteral[variable], index = 0; literal < firstLiteral[variable + 1]; literal++)
        this.level[literal] = Math.max(
          this.level[literal],
          offset + (literals[index] === literal ? coefficients[index++] : 0),
        );
    }
    for (const [index, group] of this.groups.entries())
      for (const literal of group) this.level[literal] = index;

    const ceilings = this.sums.map((sum) => ({
      sum,
      lower: Number.NEGATIVE_INFINITY,
      upper: Number.POSITIVE_INFINITY,
    }));
    this.isBarred = system.isBarred.slice();
    this.scores = new Scores(variables, [...system.limits, ...ceilings], system.pairs, this.isBarred);
    this.chosen = this.scores.chosen;
    this.tabu = new TabuWalk(this.scores, this.isBarred, random);
    this.unplaced = random
      .shuffle([...this.chosen.keys()])
      .sort((a, b) => this.scores.degreeOf(a) - this.scores.degreeOf(b));
  }

  step(): boolean {
    const { scores, unplaced } = this;
    if (unplaced.length > 0) this.place(unplaced.pop() as number);
    else if (scores.violated.size > 0) this.tabu.step();
    // Where groups are not alike, the wrong ones may have been closed.
    if (this.groups.length > 0 && Number.isFinite(this.bound) && ++this.stalled > this.patience) {
      this.patience *= 2;
      this.closeGroups(true);
    }
    return unplaced.length === 0 && scores.violated.size === 0;
  }

  value(): number {
    const { chosen, level } = this;
    const { owner } = this.system.variables;
    if (this.groups.length > 0) return this.usesOfGroups().filter((uses) => uses > 0).length;
    const ofSums = this.sums.reduce(
      (most, sum) => Math.max(most, valueOfSum(sum, owner, chosen)),
      this.floor,
    );
    return chosen.reduce((most, literal) => Math.max(most, level[literal]), ofSums);
  }

  adopt(chosen: Int32Array): void {
    this.unplaced.length = 0;
    for (const [variable, literal] of chosen.entries())
      if (literal !== this.chosen[variable]) this.scores.choose(literal);
  }

  tighten(bound: number): boolean {
    const { system, level, isBarred } = this;
    this.bound = justUnder(bound, this.isWhole);
    this.tabu.prolongPhase();
    if (this.groups.length > 0) return this.closeGroups(false);
    if (system.aim?.kind !== "maximum" || this.floor > this.bound) return false;
    for (let literal = 0; literal < level.length; literal++)
      if (level[literal] > this.bound) isBarred[literal] = 1;
    for (const index of this.sums.keys()) this.scores.setUpper(system.limits.length + index, this.bound);
    return this.evict();
  }

  /** Leaves open as many groups as the bound allows: the fullest, or with one of them closed instead. */
  private closeGroups(isVaried: boolean): boolean {
    const { groups, isBarred, random } = this;
    const { owner, firstLiteral } = this.system.variables;
    const uses = this.usesOfGroups();
    if (isVaried) uses[random.below(uses.length)] = -1;
    this.stalled = 0;
    const before = isBarred.slice();
    isBarred.set(this.system.isBarred);
    const hasValue = (literal: number): boolean =>
      isBarred.subarray(firstLiteral[owner[literal]], firstLiteral[owner[literal] + 1]).includes(0);
    let open = groups.length;
    for (const index of random.shuffle([...groups.keys()]).sort((a, b) => uses[a] - uses[b])) {
      if (open <= this.bound) break;
      const closed = groups[index].filter((literal) => !isBarred[literal]);
      for (const literal of closed) isBarred[literal] = 1;
      if (closed.every(hasValue)) open--;
      else for (const literal of closed) isBarred[literal] = 0;
    }
    if (open <= this.bound) return this.evict();
    isBarred.set(before);
    return false;
  }

  private usesOfGroups(): number[] {
    const { owner } = this.system.variables;
    return this.groups.map((group) =>
      group.reduce((uses, literal) => uses + Number(this.chosen[owner[literal]] === literal), 0),
    );
  }

  /** Moves the variables off barred literals. Returns false if one has nowhere to go. */
  private evict(): boolean {
    return this.chosen.every((literal, variable) => !this.isBarred[literal] || this.place(variable));
  }

  private place(variable: number): boolean {
    const { level, isBarred } = this;
    const { penalty } = this.scores;
    const { variables } = this.system;
    const size = variables.sizeOf(variable);
    const start = this.random.below(size);
    let best = -1;
    for (let index = 0; index < size; index++) {
      const literal = variables.firstLiteral[variable] + ((start + index) % size);
      if (isBarred[literal]) continue;
      if (
        best < 0 ||
        penalty[literal] < penalty[best] ||
        (penalty[literal] === penalty[best] && level[literal] < level[best])
      )
        best = literal;
    }
    if (best >= 0) this.scores.choose(best);
    return best >= 0;
  }
}
