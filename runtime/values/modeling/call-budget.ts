import {
  checkpoint,
  interrupt,
  isInterval,
  numbersIn,
  type Observation,
  uninterrupted,
  type Value,
} from "../../model/index.ts";

/** The vendor's default limit, which stands for none. */
const NO_LIMIT = 2 ** 31 - 1;
/** Calling a function this slow again, to confirm a solution, could break a time limit. */
const SLOW_MILLISECONDS = 20;
/** Older results are dropped once the newer ones' arguments take so many characters. */
const MOST_CHARACTERS_KEPT = 1 << 25;
/** Repeated arguments cost no call, so a search that finds no new ones has to end by their number. */
const MOST_REPEATS = { perCall: 10, anyway: 1000 };
/** A surrogate model has no use for more. */
const MOST_OBSERVATIONS = 2000;
/** Computed floats that agree in so many digits differ only by the order in which their terms were added. */
const DIGITS_COMPARED = 13;

/**
 * Holds an external function to its `evaluationLimit`. Under a limit, for a surrogate model, or once a call was slow,
 * results are kept by their arguments, so that confirming a solution and reading its values need no call of their own.
 */
export class CallBudget {
  limit: number = NO_LIMIT;
  /** The program has asked for a surrogate model. */
  isModelled = false;
  isSlow = false;
  /** The first calls of this search, if the function is modelled. */
  observations: Observation[] = [];
  private calls = 0;
  private repeats = 0;
  private reserve = 0;
  private hasComputedFloats = false;
  private hasCallSite = false;
  private results = new Map<string, Value>();
  private olderResults = new Map<string, Value>();
  private characters = 0;

  /** Those that the search may still make. */
  get callsLeft(): number {
    const { limit } = this;
    return limit < NO_LIMIT ? limit - this.calls - Math.min(this.reserve, Math.floor(limit / 2)) : Infinity;
  }

  /** Whether the search has had its share. */
  get isSpent(): boolean {
    return this.callsLeft <= 0 || this.repeats >= MOST_REPEATS.anyway + MOST_REPEATS.perCall * this.limit;
  }

  /**
   * Keeps calls back for arguments that the search may never have tried: those of a further call in the model,
   * which perhaps only the output reads, and floats that the reference evaluator rounds differently.
   */
  addCallSite(hasComputedFloats: boolean, isInLambda: boolean): void {
    if (hasComputedFloats && isInLambda) this.reserve = Infinity;
    else if (hasComputedFloats || this.hasCallSite) this.reserve++;
    this.hasCallSite = true;
    this.hasComputedFloats ||= hasComputedFloats;
  }

  /** For each search, since the function may read variables that have changed. */
  renew(): void {
    this.calls = this.repeats = this.characters = 0;
    this.observations = [];
    this.results.clear();
    this.olderResults.clear();
  }

  /** Past the limit, new arguments end the solver's work, and give the program an undefined value. */
  resultOf(callee: number, args: readonly Value[], call: () => Value): Value {
    const keyed = (): string | undefined =>
      this.limit < NO_LIMIT || this.isModelled || this.isSlow
        ? `${callee}${keyOf(args, this.isModelled && this.hasComputedFloats)}`
        : undefined;
    const key = keyed();
    const known = key === undefined ? undefined : (this.results.get(key) ?? this.olderResults.get(key));
    if (known !== undefined) {
      this.repeats++;
      return known;
    }
    checkpoint();
    if (this.calls >= this.limit) {
      interrupt();
      return Number.NaN;
    }
    this.calls++;
    const start = performance.now();
    const result = uninterrupted(call);
    this.isSlow ||= performance.now() - start > SLOW_MILLISECONDS;
    const newKey = key ?? keyed();
    if (newKey !== undefined) this.keep(newKey, result);
    if (this.isModelled && this.observations.length < MOST_OBSERVATIONS)
      this.observations.push({ args: numbersIn(args), result });
    return result;
  }

  private keep(key: string, result: Value): void {
    if (this.characters > MOST_CHARACTERS_KEPT) {
      this.olderResults = this.results;
      this.results = new Map();
      this.characters = 0;
    }
    this.results.set(key, result);
    // An entry takes room besides its key.
    this.characters += key.length + 64;
  }
}

function keyOf(value: Value, rounds: boolean): string {
  if (rounds && typeof value === "number" && !Number.isInteger(value))
    return String(Number(value.toPrecision(DIGITS_COMPARED)));
  if (typeof value !== "object") return String(value);
  return isInterval(value)
    ? `${value.start}...${value.end}`
    : `[${Array.from(value, (element) => keyOf(element, rounds)).join()}]`;
}
