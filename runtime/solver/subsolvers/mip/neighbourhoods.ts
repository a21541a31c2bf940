import type { Random } from "../../core/random.ts";
import { shapesOf } from "../../structure/linear/blocks.ts";
import type { Linearisation } from "../../structure/linear/index.ts";
import { type Relaxation, Selections } from "./selections.ts";

export interface Neighbourhood {
  /** Whether a column keeps its value. Only decisions do. */
  isFixed(column: number): boolean;
  /** The values are those of the rounded relaxation, not of the best solution. */
  readonly isAroundRelaxation?: boolean;
}

interface Recipe extends Pick<Neighbourhood, "isAroundRelaxation"> {
  /** The columns to free. */
  select(centre: Float64Array, size: number): Set<number>;
  /** Floats that need no branching are fixed too. Otherwise all of them follow the change. */
  readonly isLocal?: boolean;
}

interface Kind extends Recipe {
  size: number;
  tries: number;
  /** Sums in which older tries count less. */
  gain: number;
  seconds: number;
  count: number;
}

const FIRST_SIZE = 30;
const LEAST_SIZE = 4;
const LEAST_GROWTH = 0.12;
const QUICK_GROWTH = 0.3;
/** Beside 1 for the kind that has gained most for its time. */
const LEAST_WEIGHT = 0.15;
const MEMORY = 0.8;
/** Up to here, solving for all floats costs little. */
const FEW_FLOATS = 300;
/** More show a weak relaxation, whose surroundings are as hard to search as the whole program. */
const MOST_FRACTIONS = 120;
/** A kind that gains is tried again, unless another has this many times its rate. */
const RIVAL_RATE = 1.5;
/** A try this short is mostly set-up. */
const QUICK_SECONDS = 0.04;

/** Chooses which decisions keep their value, and learns which kinds and sizes of neighbourhood pay. */
export class Neighbourhoods {
  private readonly selections: Selections;
  private readonly isDecision: boolean[];
  private readonly kinds: Kind[];
  private current: Kind;
  private vainSeconds = 0;

  /** With `brokenRows`, some neighbourhoods lie around those. */
  constructor(
    { program, columnOf }: Linearisation,
    relaxation: Relaxation | undefined,
    private readonly random: Random,
    brokenRows?: () => number[],
  ) {
    this.isDecision = program.isInteger.map(() => false);
    for (const column of columnOf.values()) this.isDecision[column] = true;
    const selections = new Selections(program, this.isDecision, random);
    const { branching } = selections;
    const shapes = shapesOf(program, this.isDecision);
    const guided = (known: Relaxation): Recipe[] => {
      const { values, rounded } = known;
      const fractions = branching.filter(
        (column) => Math.abs(values[column] - rounded[column]) > 1e-6,
      ).length;
      const aroundBest: Recipe = {
        select: (centre, size) => selections.byRelaxation(known, centre, size, 0.85),
      };
      const select = (_: Float64Array, size: number) =>
        selections.byRelaxation(known, rounded, Math.max(size, fractions), 1);
      return fractions > MOST_FRACTIONS ? [aroundBest] : [{ select, isAroundRelaxation: true }, aroundBest];
    };
    const shaped = (isLocal: boolean): Recipe[] =>
      shapes.map((shape) => ({
        select: (centre, size) => selections.byBlocks(shape, centre, size),
        isLocal,
      }));
    const recipes: Recipe[] = [
      ...(columnOf.size - branching.length > FEW_FLOATS ? shaped(true) : []),
      ...(relaxation ? guided(relaxation) : []),
      ...shaped(false),
      brokenRows
        ? { select: (_, size) => selections.aroundRows(random.shuffle(brokenRows()).slice(0, 2), size) }
        : { select: (centre, size) => selections.atRandom(centre, size) },
    ];
    const size = Math.min(FIRST_SIZE, Math.ceil(branching.length / 2));
    this.kinds = recipes.map((recipe) => ({ ...recipe, size, tries: 0, gain: 0, seconds: 0, count: 0 }));
    this.selections = selections;
    this.current = this.kinds[0];
  }

  /** `centre` holds the decisions' values, by column. */
  next(centre: Float64Array): Neighbourhood {
    this.current = this.choose();
    const { select, size, isLocal, isAroundRelaxation } = this.current;
    const free = select(centre, size);
    const mayBeFixed = isLocal ? this.isDecision : this.selections.isBranching;
    return { isFixed: (column) => mayBeFixed[column] === true && !free.has(column), isAroundRelaxation };
  }

  /** A neighbourhood grows while it is solved at once or in vain, and shrinks if it takes too long; by large steps at first. */
  learn(wasSolved: boolean, gain: number, seconds: number): void {
    const kind = this.current;
    const growth =
      1 + Math.max(seconds < QUICK_SECONDS / 2 ? QUICK_GROWTH : LEAST_GROWTH, 1 / (1 + ++kind.tries / 2));
    if (!wasSolved) kind.size /= gain > 0 ? Math.sqrt(growth) : growth;
    else if (gain === 0 || seconds < QUICK_SECONDS) kind.size *= growth;
    kind.size = Math.max(LEAST_SIZE, Math.min(this.selections.branching.length, kind.size));
    // Gains shrink as the search goes on, so old ones must not outweigh those of kinds that were tried since.
    for (const other of this.kinds) other.gain *= MEMORY ** (1 / this.kinds.length);
    kind.gain = MEMORY * kind.gain + gain;
    kind.seconds = MEMORY * kind.seconds + seconds;
    kind.count = MEMORY * kind.count + 1;
    this.vainSeconds = gain > 0 ? 0 : this.vainSeconds + seconds;
  }

  /** The same kind while it leads, else each kind once, and then time in proportion to the gain per second. */
  private choose(): Kind {
    const { kinds, random } = this;
    const rates = kinds.map(({ gain, seconds }) => gain / seconds || 0);
    const bestRate = Math.max(Number.MIN_VALUE, ...rates);
    const isLeading = RIVAL_RATE * rates[kinds.indexOf(this.current)] > bestRate;
    if (isLeading && this.vainSeconds < 2 * QUICK_SECONDS) return this.current;
    const untried = kinds.find(({ tries }) => tries === 0);
    if (untried) return untried;
    const lots = kinds.map(
      ({ seconds, count }, index) =>
        ((LEAST_WEIGHT + rates[index] / bestRate) * count) / seconds / random.exponential(),
    );
    return kinds[Math.max(0, lots.indexOf(Math.max(...lots)))];
  }
}
