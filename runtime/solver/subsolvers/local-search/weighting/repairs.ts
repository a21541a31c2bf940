import type { Random } from "../../../core/random.ts";
import type { Scores } from "./scores.ts";

const MOST_ENTRIES_READ = 300;

/** Lists the moves that may mend violated constraints. */
export class Repairs {
  /** The first `size` are the moves, as literals. */
  literals: Int32Array;
  size = 0;
  /** By variable: the round in which all its literals were listed. */
  private readonly listedIn: Float64Array;
  private round = 1;

  constructor(
    private readonly scores: Scores,
    private readonly isBarred: Uint8Array,
    private readonly random: Random,
  ) {
    this.literals = new Int32Array(2 * scores.penalty.length + MOST_ENTRIES_READ);
    this.listedIn = new Float64Array(scores.chosen.length);
  }

  clear(): void {
    this.size = 0;
    this.round++;
  }

  add(constraint: number): void {
    const { scores } = this;
    if (constraint >= scores.limits.length) {
      const pair = scores.pairs[constraint - scores.limits.length];
      this.addAll(pair.first);
      this.addAll(pair.second);
      return;
    }
    const { entryLiteral, entryCoefficient, entryTerm, held, chosen } = scores;
    const { owner } = scores.variables;
    const direction = scores.activity[constraint] > scores.upper[constraint] ? -1 : 1;
    const first = scores.firstEntry[constraint];
    const end = scores.firstEntry[constraint + 1];
    let entry = first + this.random.below(end - first);
    for (let left = end - first, room = MOST_ENTRIES_READ; left > 0 && room > 0; left--) {
      const literal = entryLiteral[entry];
      const coefficient = entryCoefficient[entry];
      if (chosen[owner[literal]] === literal) {
        if (direction * coefficient < 0) {
          this.addAll(owner[literal]);
          room--;
        }
      } else if (direction * (coefficient - held[entryTerm[entry]]) > 0 && !this.isBarred[literal]) {
        this.literals[this.size++] = literal;
        room--;
      }
      if (++entry === end) entry = first;
    }
  }

  /** Whether another constraint's moves would be too many to compare, or to hold. */
  isFull(most: number): boolean {
    return this.size >= Math.min(most, this.scores.penalty.length);
  }

  private addAll(variable: number): void {
    if (this.listedIn[variable] === this.round) return;
    this.listedIn[variable] = this.round;
    const { literals, isBarred } = this;
    const { firstLiteral } = this.scores.variables;
    const current = this.scores.chosen[variable];
    const end = firstLiteral[variable + 1];
    let { size } = this;
    for (let literal = firstLiteral[variable]; literal < end; literal++)
      if (literal !== current && !isBarred[literal]) literals[size++] = literal;
    this.size = size;
  }
}
