/** Branch and bound for programs of a few rows, which it finishes before HiGHS would have left the root. */
import { now } from "../../core/message.ts";
import type { Program } from "../../structure/linear/index.ts";
import type { Request, Result } from "./highs.ts";
import { Tableau } from "./tableau.ts";

const MOST_ROWS = 40;
const MOST_COLUMNS = 200;
const LARGEST_BOUND = 1e6;
const MOST_DEPTH = 300;
const INTEGRALITY = 1e-6;
const NODES_BETWEEN_LOOKS = 512;

export function isSmall({ rowLower, columnLower, columnUpper }: Program): boolean {
  const isModest = (bound: number): boolean => Math.abs(bound) <= LARGEST_BOUND;
  return (
    rowLower.length <= MOST_ROWS &&
    columnLower.length <= MOST_COLUMNS &&
    columnLower.every(isModest) &&
    columnUpper.every(isModest)
  );
}

/** It never refactorises, so it gives solutions but no bound. */
export function solveSmall(request: Request): Result {
  return new SmallTree(request).run();
}

class SmallTree {
  private readonly levels: Tableau[] = [];
  private readonly isInteger: Uint8Array;
  private readonly deadline: number;
  private cutoff: number;
  private best: Float64Array | undefined;
  private nodes = 0;
  private isStopped = false;

  constructor(private readonly request: Request) {
    const { isInteger, rowLower } = request.program;
    this.isInteger = new Uint8Array(isInteger.length + rowLower.length);
    this.isInteger.set(isInteger.map(Number));
    this.deadline = now() + 1000 * request.seconds;
    this.cutoff = request.cutoff ?? Number.POSITIVE_INFINITY;
  }

  run(): Result {
    const root = this.levelAt(0);
    root.load(this.request.program, this.request.objective);
    this.explore(root, 0);
    return {
      status: this.isStopped ? "stopped" : "optimal",
      bound: Number.NEGATIVE_INFINITY,
      values: this.best,
    };
  }

  /** Depth first. The nearer child works on a copy, and the other takes the tableau over. */
  private explore(tableau: Tableau, depth: number): void {
    while (this.goesOn(depth) && tableau.optimise(this.cutoff)) {
      const variable = this.mostFractional(tableau);
      if (variable < 0) {
        this.keep(tableau);
        return;
      }
      tableau.narrow(this.cutoff, this.isInteger);
      const child = this.levelAt(depth + 1);
      child.copy(tableau);
      const below = Math.floor(tableau.values[variable]);
      const goesUp = tableau.values[variable] - below > 0.5;
      (goesUp ? child : tableau).lower[variable] = below + 1;
      (goesUp ? tableau : child).upper[variable] = below;
      this.explore(child, depth + 1);
    }
  }

  private goesOn(depth: number): boolean {
    if (depth > MOST_DEPTH) this.isStopped = true;
    else if (++this.nodes % NODES_BETWEEN_LOOKS === 0)
      this.isStopped ||= now() >= this.deadline || !this.request.onProgress(Number.NEGATIVE_INFINITY);
    return !this.isStopped;
  }

  private mostFractional({ basic, values }: Tableau): number {
    let best = -1;
    let largest = INTEGRALITY;
    for (let row = 0; row < basic.length; row++) {
      const variable = basic[row];
      const distance = Math.abs(values[variable] - Math.floor(values[variable] + 0.5));
      if (this.isInteger[variable] === 0 || distance <= largest) continue;
      largest = distance;
      best = variable;
    }
    return best;
  }

  private keep({ values, cost }: Tableau): void {
    const { program, gap } = this.request;
    this.best = values.slice(0, program.isInteger.length);
    this.cutoff = cost - gap;
    this.request.onSolution?.(this.best);
  }

  private levelAt(depth: number): Tableau {
    const { rowLower, isInteger } = this.request.program;
    this.levels[depth] ??= new Tableau(rowLower.length, isInteger.length);
    return this.levels[depth];
  }
}
