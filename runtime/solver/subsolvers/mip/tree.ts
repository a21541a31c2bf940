import type { Session } from "../../core/subsolver.ts";
import type { Program } from "../../structure/linear/index.ts";
import { searchBoxes } from "./boxes.ts";
import type { LinearSolver, Request, Result } from "./highs.ts";
import { isModest, narrowed } from "./magnitudes.ts";
import type { Solutions } from "./solutions.ts";
import type { Stage } from "./stage.ts";

/** HiGHS cannot resume a tree that was stopped, so each try is much longer than the one before. */
export const TREE_GROWTH = 4;
/** A try goes on while each doubling of its time leaves at most this share of the gap. */
const GOOD_PROGRESS = 0.7;
/** HiGHS tells what its own neighbourhoods found only once they end, so it must stop before the search does. */
const EARLY_END = { least: 0.08, most: 0.5, share: 0.04 };
/** Completing the solutions of others may take one part in so many of the time. */
const SUGGESTION_PATIENCE = 20;

/** Branch and bound on the whole program, and what it proves. */
export class Tree {
  failures = 0;

  constructor(
    private readonly session: Session,
    private readonly solutions: Solutions,
    private readonly solver: LinearSolver,
  ) {}

  get canGrow(): boolean {
    return !this.solver.isBroken && !this.solver.isFull && this.session.secondsLeft > EARLY_END.least;
  }

  /** One tree to the end of the search. Other work is done while it calls back, in `meanwhile`. */
  growToTheEnd(stage: Stage, meanwhile: () => void): void {
    this.grow(stage, Number.POSITIVE_INFINITY, () => {
      meanwhile();
      return this.solutions.attendInTurns();
    });
  }

  /** A try of limited length, for a model where others need the time. */
  growAWhile(stage: Stage): void {
    const { session, solutions } = this;
    const { whole, proofs } = stage;
    const start = solutions.seconds;
    // Without ints there is nothing to gain by stopping, if other threads search meanwhile.
    const runsThrough = whole.isExact && session.worker.count > 1 && !whole.program.isInteger.includes(true);
    let seconds = runsThrough ? Number.POSITIVE_INFINITY : stage.treeSeconds;
    let boundAtHalfTime = Number.NEGATIVE_INFINITY;
    // HiGHS calls back rarely at the root, so it needs a limit of its own too.
    const { status } = this.grow(stage, (stage.relaxation ? 16 : 2) * seconds, (bound) => {
      const elapsed = solutions.seconds - start;
      const gapLeft = (proofs.cost - bound) / (proofs.cost - boundAtHalfTime);
      if (elapsed < seconds / 2) boundAtHalfTime = bound;
      else if (elapsed >= seconds && gapLeft <= GOOD_PROGRESS) {
        seconds *= 2;
        boundAtHalfTime = bound;
      }
      return solutions.attend() && elapsed < seconds;
    });
    if (status === "infeasible") return;
    stage.treeSeconds = TREE_GROWTH * seconds;
    stage.secondsUntilTree = (session.bestCosts[0] === 0 ? 1 : 0.1) * stage.treeSeconds;
  }

  /** After a better solution, a tree that could not be believed may get another try. */
  reconsider(stage: Stage): void {
    if (stage.unprovedCost === undefined || stage.proofs.cost >= stage.unprovedCost) return;
    stage.isExhausted = !programOf(stage).isCredible;
    stage.unprovedCost = stage.isExhausted ? stage.proofs.cost : undefined;
    stage.secondsUntilTree = 0;
  }

  private grow(stage: Stage, seconds: number, goesOn: (bound: number) => boolean): Result {
    const { session } = this;
    const { proofs } = stage;
    if (!stage.isBoxed && !programOf(stage).isCredible)
      searchBoxes(stage, session, this.solutions, this.solver);
    stage.isBoxed = true;
    const { program, isCredible } = programOf(stage);
    const costBefore = proofs.cost;
    const margin = Math.max(EARLY_END.least, Math.min(EARLY_END.most, EARLY_END.share * session.secondsLeft));
    let bound = Number.NEGATIVE_INFINITY;
    const result = this.solveWhole(stage, {
      program,
      seconds: Math.min(seconds, session.secondsLeft - margin),
      options: {
        random_seed: session.random.below(2 ** 30),
        presolve: this.failures > 0 || stage.isSuspect ? "off" : "choose",
      },
      onProgress(latest) {
        if (latest > bound && isCredible) proofs.bound(latest);
        bound = Math.max(bound, latest);
        return goesOn(bound) && !proofs.isClosed;
      },
    });
    this.failures = result.status === "failed" ? this.failures + 1 : 0;
    if (result.status === "infeasible" && !stage.isSuspect) {
      stage.isSuspect = true;
      return result;
    }
    stage.isExhausted = result.status !== "stopped" && result.status !== "failed";
    if (isCredible || result.isCertified) proofs.bound(result.bound, result.status === "optimal");
    else {
      if (!stage.relaxation || result.status === "infeasible") this.certify(stage);
      if (stage.isExhausted) stage.unprovedCost = costBefore;
    }
    if (isCredible && result.status === "infeasible") concludeInfeasible(stage);
    return result;
  }

  /** Starts from the best solution, hears of better ones, and offers its own as it goes. */
  private solveWhole(
    { whole, rank, objective, ceilings, proofs }: Stage,
    request: Pick<Request, "program" | "seconds" | "options" | "onProgress">,
  ): Result {
    const { session, solutions } = this;
    const base = session.bestAssignment();
    let knownCost = Number.POSITIVE_INFINITY;
    let nextSuggestion = 0;
    const suggest = (): Float64Array | undefined => {
      const start = solutions.seconds;
      if (proofs.cost >= knownCost || start < nextSuggestion) return undefined;
      knownCost = proofs.cost;
      const values = solutions.encode(whole, session.bestAssignment(), rank);
      nextSuggestion = start + SUGGESTION_PATIENCE * (solutions.seconds - start);
      return values;
    };
    const result = this.solver.solve({
      ...request,
      objective,
      gap: proofs.gap,
      start: suggest(),
      suggest,
      onSolution(values) {
        const costBefore = proofs.cost;
        solutions.adopt(whole, values, base, ceilings);
        if (proofs.cost < costBefore) knownCost = proofs.cost;
      },
    });
    if (result.values) solutions.adopt(whole, result.values, base, ceilings);
    return result;
  }

  /** What the relaxation certifies holds at any magnitude. */
  private certify(stage: Stage): void {
    const { session, solutions } = this;
    const { status, bound, values, isCertified } = this.solver.solve({
      program: stage.whole.program,
      objective: stage.objective,
      isRelaxed: true,
      needsCertificate: true,
      gap: 0,
      seconds: Math.min(2 * stage.treeSeconds, session.secondsLeft),
      onProgress: () => solutions.attend(),
    });
    if (values) solutions.offer(solutions.decode(stage.whole, values, session.bestAssignment()));
    if (!isCertified) return;
    if (status === "infeasible") concludeInfeasible(stage);
    else stage.proofs.bound(bound, status === "optimal");
  }
}

/** The whole program, narrowed if its values are large, and whether a tree on it can then be believed. */
function programOf({ whole, objective, proofs }: Stage): { program: Program; isCredible: boolean } {
  if (isModest(whole.program, objective)) return { program: whole.program, isCredible: true };
  const program = narrowed(whole.program, objective, proofs.cost);
  return { program, isCredible: isModest(program, objective) };
}

function concludeInfeasible(stage: Stage): void {
  const { proofs, whole } = stage;
  if (proofs.isFeasible || whole.hasProhibitions) proofs.distrust();
  else {
    stage.isInfeasible = true;
    proofs.infeasible();
  }
}
