import type { Random } from "../../core/random.ts";
import { type Block, columnsOfRow, rowsByColumn, type Shape } from "../../structure/linear/blocks.ts";
import type { Program } from "../../structure/linear/index.ts";

/** The optimum without integrality, by column. */
export interface Relaxation {
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  /** With the ints at the nearest whole number. */
  readonly rounded: Float64Array;
}

/** A row this short ties its columns together, as an amount and its set-up. With floats, a stock balance does too. */
const LONGEST_TIE = 2;
const LONGEST_TIE_OF_FLOATS = 4;
const STEPS_TO_A_RELATED_BLOCK = 12;
/** A window of blocks is left for another place at this rate. */
const JUMP_CHANCE = 0.15;

/** Ways to choose the columns that a neighbourhood frees. `centre` holds the decisions' values, by column. */
export class Selections {
  /** The decisions that make the program hard: ints, and floats under a form that needs ints of its own. */
  readonly branching: number[];
  readonly isBranching: boolean[];
  private readonly rowsOfColumn: number[][];
  private readonly starts = new Map<Shape, number[]>();
  private readonly holders = new Map<Shape, Map<number, Block[]>>();

  constructor(
    private readonly program: Program,
    private readonly isDecision: readonly boolean[],
    private readonly random: Random,
  ) {
    const { isInteger, rowLower } = program;
    this.rowsOfColumn = rowsByColumn(program);
    const hasOwnInts = isInteger.some((isInt, column) => isInt && !isDecision[column]);
    const isDefining = rowLower.map(
      (_, row) => hasOwnInts && columnsOfRow(program, row).some((column) => !isDecision[column]),
    );
    this.isBranching = isInteger.map(
      (isInt, column) =>
        isDecision[column] && (isInt || this.rowsOfColumn[column].some((row) => isDefining[row])),
    );
    this.branching = [...isInteger.keys()].filter((column) => this.isBranching[column]);
  }

  /** First where the relaxation disagrees with the centre (RINS, RENS), then where a change costs it least. */
  byRelaxation(
    { values, reducedCosts }: Relaxation,
    centre: Float64Array,
    size: number,
    loyalty: number,
  ): Set<number> {
    const { random } = this;
    return this.firstBy(size, (column) => {
      const disagrees = Math.abs(values[column] - centre[column]) > 1e-6;
      if (disagrees && random.chance(loyalty)) return -random.next();
      return (Math.abs(reducedCosts[column]) + 1e-9) * (0.2 + random.exponential());
    });
  }

  /** Half among the decisions in use, since sparse solutions cannot change otherwise. */
  atRandom(centre: Float64Array, size: number): Set<number> {
    const used = this.branching.filter((column) => centre[column] !== 0).length;
    const unused = this.branching.length - used;
    return this.firstBy(size, (column) => this.random.next() * (centre[column] === 0 ? unused : used));
  }

  /** Whole blocks: either windows of consecutive ones, or those that the decisions in use lead to. */
  byBlocks(shape: Shape, centre: Float64Array, size: number): Set<number> {
    const { random } = this;
    const isWindow = random.chance(0.5);
    const freed = new Set<number>();
    const opened = new Set<Block>();
    const used: number[] = [];
    let count = 0;
    let position = this.nextStart(shape);
    const free = (column: number): void => {
      if (freed.has(column)) return;
      freed.add(column);
      if (this.isBranching[column]) count++;
      if (centre[column] !== 0) used.push(column);
    };
    while (count < size && opened.size < shape.length) {
      if (opened.size > 0 && (!isWindow || random.chance(JUMP_CHANCE))) position = this.nextStart(shape);
      while (opened.has(shape[position])) position = (position + 1) % shape.length;
      const block = (isWindow ? undefined : this.related(shape, centre, used, opened)) ?? shape[position];
      opened.add(block);
      // One block alone seldom has anything to trade.
      const most = count + size / 2;
      for (const column of random.shuffle([...block])) {
        if (count >= most && centre[column] === 0) continue;
        free(column);
        this.tiedTo(column).forEach(free);
      }
    }
    return freed;
  }

  /** The columns of some rows, and from there those of the rows that they share, breadth first. */
  aroundRows(rows: readonly number[], size: number): Set<number> {
    const { random, program } = this;
    const freed = new Set<number>();
    const reached = new Set<number>();
    const opened = new Set(rows);
    for (const row of opened) {
      let room = size / 2;
      for (const column of random.shuffle(columnsOfRow(program, row))) {
        if (freed.size >= size) return freed;
        if (reached.has(column) || (this.isBranching[column] && room-- <= 0)) continue;
        reached.add(column);
        if (this.isBranching[column]) freed.add(column);
        for (const next of this.rowsOfColumn[column]) opened.add(next);
      }
    }
    return freed;
  }

  /** Every block gets its turn before any gets a second. */
  private nextStart(shape: Shape): number {
    if (!this.starts.get(shape)?.length) this.starts.set(shape, this.random.shuffle([...shape.keys()]));
    return this.starts.get(shape)?.pop() as number;
  }

  private related(
    shape: Shape,
    centre: Float64Array,
    used: readonly number[],
    opened: ReadonlySet<Block>,
  ): Block | undefined {
    const { random } = this;
    const { rowStarts, entryColumns } = this.program;
    for (let step = 0; step < STEPS_TO_A_RELATED_BLOCK && used.length > 0; step++) {
      let column = random.pick(used);
      if (random.chance(0.5) && this.rowsOfColumn[column].length > 0) {
        const row = random.pick(this.rowsOfColumn[column]);
        const rivals = entryColumns.slice(rowStarts[row], rowStarts[row + 1]);
        const active = rivals.filter((rival) => rival !== column && centre[rival] !== 0);
        column = random.pick(active.length > 0 ? active : rivals);
      }
      const blocks = this.holdersIn(shape)
        .get(column)
        ?.filter((block) => !opened.has(block));
      if (blocks?.length) return random.pick(blocks);
    }
    return undefined;
  }

  private holdersIn(shape: Shape): Map<number, Block[]> {
    let holders = this.holders.get(shape);
    if (holders) return holders;
    holders = new Map();
    for (const block of shape)
      for (const column of block) holders.get(column)?.push(block) ?? holders.set(column, [block]);
    this.holders.set(shape, holders);
    return holders;
  }

  private tiedTo(column: number): number[] {
    const { program } = this;
    const { rowStarts, isInteger } = program;
    const longest = isInteger[column] ? LONGEST_TIE : LONGEST_TIE_OF_FLOATS;
    return this.rowsOfColumn[column]
      .filter((row) => rowStarts[row + 1] - rowStarts[row] <= longest)
      .flatMap((row) => columnsOfRow(program, row))
      .filter((other) => this.isDecision[other]);
  }

  private firstBy(size: number, keyOf: (column: number) => number): Set<number> {
    const keys = Float64Array.from(this.branching, keyOf);
    const last = keys.toSorted()[Math.min(keys.length, Math.round(size)) - 1];
    return new Set(this.branching.filter((_, position) => keys[position] <= last));
  }
}
