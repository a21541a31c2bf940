import type { Grid } from "../../../structure/grids/index.ts";
import type { Tally } from "../../../structure/grids/tallies.ts";

interface Slack {
  readonly variable: number;
  readonly tally: number;
  /** By level of the tally without this variable: its best literal, and the level with it. */
  readonly literalAt: Int32Array;
  readonly levelAt: Int32Array;
}

/**
 * A variable outside the rows that counts in one tally, such as a shortage, has a best value for each level.
 * It becomes part of that tally's costs.
 */
export class Slacks {
  readonly tallies: Tally[];
  /** The rows that are left to search. */
  readonly rows: number[] = [];
  private readonly slacks: Slack[] = [];

  constructor(private readonly grid: Grid) {
    const { owner, count } = grid.reader.variables;
    this.tallies = grid.tallies.tallies;
    const talliesOf = Array.from({ length: count }, () => new Set<number>());
    for (const [tally, { literals }] of this.tallies.entries())
      for (const literal of literals) talliesOf[owner[literal]].add(tally);
    grid.rows.forEach(({ cells, rules, costs, measures }, row) => {
      const isSlack =
        cells.length === 1 &&
        rules.length + costs.length + measures.length === 0 &&
        talliesOf[cells[0]].size === 1;
      if (isSlack) this.fold(cells[0], [...talliesOf[cells[0]]][0]);
      else this.rows.push(row);
    });
  }

  /** Gives the slacks their literals, for these levels of the tallies. */
  fill(chosen: Int32Array, levels: Int32Array): void {
    const reached = levels.slice();
    for (let index = this.slacks.length - 1; index >= 0; index--) {
      const { variable, tally, literalAt, levelAt } = this.slacks[index];
      chosen[variable] = literalAt[reached[tally]];
      reached[tally] = levelAt[reached[tally]];
    }
  }

  private fold(variable: number, tally: number): void {
    const { literalCosts, reader } = this.grid;
    const { firstLiteral } = reader.variables;
    const { literals, steps, costs } = this.tallies[tally];
    const folded = costs.map(() => Number.POSITIVE_INFINITY);
    const slack = {
      variable,
      tally,
      literalAt: new Int32Array(costs.length),
      levelAt: new Int32Array(costs.length),
    };
    for (let literal = firstLiteral[variable]; literal < firstLiteral[variable + 1]; literal++) {
      const step = steps[literals.indexOf(literal)] ?? 0;
      for (let level = Math.max(0, -step); level < costs.length - Math.max(0, step); level++) {
        const cost = costs[level + step] + literalCosts[literal];
        if (cost >= folded[level]) continue;
        folded[level] = cost;
        slack.literalAt[level] = literal;
        slack.levelAt[level] = level + step;
      }
    }
    const isKept = (_: number, index: number): boolean =>
      reader.variables.owner[literals[index]] !== variable;
    this.tallies[tally] = {
      ...this.tallies[tally],
      literals: literals.filter(isKept),
      steps: steps.filter(isKept),
      costs: folded,
    };
    this.slacks.push(slack);
  }
}
