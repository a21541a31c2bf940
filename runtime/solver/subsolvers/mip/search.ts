import type { Problem } from "../../core/problem.ts";
import type { Costs } from "../../core/score.ts";
import type { Search, Session } from "../../core/subsolver.ts";
import { isNetwork } from "../../structure/linear/blocks.ts";
import type { Duty } from "./duties.ts";
import type { LinearSolver, Purpose } from "./highs.ts";
import { NeighbourhoodSearch } from "./neighbourhood-search.ts";
import { Solutions } from "./solutions.ts";
import { Stage } from "./stage.ts";
import { TREE_GROWTH, Tree } from "./tree.ts";

/** Beside neighbourhoods, solving for floats may take one part in so many of the time. */
const POLISH_PATIENCE = 10;
const MOST_FAILURES = 5;
const IDLE_SHARE = 0.05;
const FEW_COLUMNS = 50;
/** A gap below this shows that the relaxation is tight, and the subsolver suits the model. */
const TIGHT_GAP = 0.05;
const TIGHT = { leastPriority: 0.25, patience: 5 };

/** Does one worker's duty: branch and bound on the whole program, neighbourhoods of the best solution, or both. */
export class LinearSearch implements Search {
  /** From 1 down to nearly 0: what the subsolver's record says about more time. */
  private priority: number;
  private isIdle = false;
  private readonly solutions: Solutions;
  private readonly solver: LinearSolver;
  private readonly tree: Tree;
  private readonly nearby: NeighbourhoodSearch;
  private stage: Stage | undefined;
  private nextPolish = 0;
  private polishedCosts: Costs | undefined;
  private judged: { seconds: number; improvements: number };

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    solvers: Readonly<Record<Purpose, LinearSolver>>,
    private readonly duty: Duty,
  ) {
    this.priority = duty.priority;
    this.solver = solvers["short solves"];
    this.solutions = new Solutions(problem, session, this.solver);
    this.tree = new Tree(session, this.solutions, solvers.trees);
    this.nearby = new NeighbourhoodSearch(problem, session, this.solutions, this.solver);
    this.judged = { seconds: this.solutions.seconds, improvements: 0 };
  }

  get share(): number {
    return this.isIdle ? IDLE_SHARE : this.duty.fullShare * this.priority ** 2;
  }

  run(): void {
    const { solutions } = this;
    while (
      this.step() &&
      !this.solver.isBroken &&
      this.nearby.failures + this.tree.failures < MOST_FAILURES
    ) {
      this.updatePriority();
      if (!solutions.attendInTurns()) return;
    }
  }

  /** Returns false when nothing is left to do. */
  private step(): boolean {
    const { duty, tree } = this;
    const stage = duty.firstSeconds > 0 ? this.currentStage() : undefined;
    if (duty.firstSeconds > 0 && (stage === undefined || stage.isInfeasible)) return false;
    if (stage) tree.reconsider(stage);
    if (stage === undefined || stage.isExhausted) {
      if (!this.solutions.hasFloats) return false;
      if (!this.polish(stage?.ceilings ?? [])) this.awaitSolution();
    } else if (duty.trees === "none" || !tree.canGrow) {
      if (!stage.isRelaxed) this.relax(stage, true);
      else if (this.hasCentre(stage)) this.searchNeighbourhood(stage);
      else this.awaitSolution();
    } else if (stage.secondsUntilTree > 0 && this.hasCentre(stage)) this.searchNeighbourhood(stage);
    else if (this.wantsRelaxation(stage)) this.relax(stage, duty.trees !== "tries");
    else if (duty.trees === "tries") tree.growAWhile(stage);
    else this.growLastingTree(stage);
    return true;
  }

  private hasCentre(stage: Stage): boolean {
    return stage.relaxation !== undefined || this.session.bestCosts[0] === 0;
  }

  /** Small or continuous programs go straight to a tree, and so does a worker that searches no neighbourhoods. */
  private wantsRelaxation({ isRelaxed, whole: { program } }: Stage): boolean {
    if (isRelaxed || program.isInteger.length <= FEW_COLUMNS || !program.isInteger.includes(true))
      return false;
    return this.duty.trees !== "only" || isNetwork(program);
  }

  private relax(stage: Stage, lasts: boolean): void {
    const { session, solutions } = this;
    const { whole, objective, proofs } = stage;
    const { status, bound, values, reducedCosts } = this.solver.solve({
      program: whole.program,
      objective,
      isRelaxed: true,
      gap: 0,
      // Presolve finds little in a network, and takes longer than the simplex method.
      options: { presolve: isNetwork(whole.program) ? "off" : "choose" },
      seconds: Math.min(lasts ? Number.POSITIVE_INFINITY : 2 * stage.treeSeconds, session.secondsLeft),
      onProgress: () => (lasts ? this.passTime() : solutions.attend()),
    });
    if (status === "stopped" && !lasts) {
      if (session.bestCosts[0] > 0) {
        this.tree.growAWhile(stage);
        return;
      }
      // A tree would not get past its root either.
      stage.secondsUntilTree = stage.treeSeconds;
      stage.treeSeconds *= TREE_GROWTH;
      return;
    }
    stage.isRelaxed = true;
    if (status === "infeasible" && this.duty.trees === "none") stage.isExhausted = true;
    if (status !== "optimal" || !values || !reducedCosts) return;
    const rounded = values.map((value, column) =>
      whole.program.isInteger[column] ? Math.round(value) : value,
    );
    solutions.offer(solutions.decode(whole, rounded, session.bestAssignment()));
    proofs.bound(bound, true);
    stage.relaxation = { values, reducedCosts, rounded };
    if (lasts && this.duty.trees !== "only" && !proofs.isClosed) this.nearby.round(stage, stage.relaxation);
    stage.neighbourhoods = undefined;
    stage.secondsUntilTree = this.duty.trees === "only" ? 0 : stage.treeSeconds;
  }

  private passTime(): boolean {
    this.updatePriority();
    return this.solutions.attendInTurns();
  }

  /** Where the worker searches neighbourhoods too, they get as much time as the tree, while it calls back. */
  private growLastingTree(stage: Stage): void {
    const { solutions } = this;
    let resumedAt = solutions.seconds;
    this.tree.growToTheEnd(stage, () => {
      this.updatePriority();
      if (this.duty.trees === "only") return;
      stage.secondsUntilTree += solutions.seconds - resumedAt;
      const isWanted = (): boolean =>
        stage.secondsUntilTree > 0 && this.hasCentre(stage) && !stage.proofs.isClosed;
      while (isWanted() && !this.solver.isBroken && this.passTime()) this.searchNeighbourhood(stage);
      resumedAt = solutions.seconds;
    });
  }

  /** It goes by the subsolver's own seconds, so that one with few turns is not judged before it could gain. */
  private updatePriority(): void {
    const { stage, duty, judged } = this;
    const { seconds, improvements } = this.solutions;
    this.judged = { seconds, improvements };
    const isTight = stage !== undefined && stage.relativeGap < TIGHT_GAP && !stage.isExhausted;
    const leastPriority = Math.max(duty.leastPriority, isTight ? TIGHT.leastPriority : 0);
    const faded = this.priority * 0.5 ** ((seconds - judged.seconds) / (isTight ? TIGHT : duty).patience);
    const hasImproved = improvements > judged.improvements;
    this.priority = Math.max(leastPriority, hasImproved ? Math.min(1, 1.5 * faded + 0.02) : faded);
  }

  private currentStage(): Stage | undefined {
    const { problem, session } = this;
    let rank = this.stage?.rank ?? 0;
    const isClosed = (): boolean =>
      session.bestCosts[0] === 0 && session.bestCosts[rank + 1] <= session.bounds[rank];
    while (rank < problem.objectives.length && isClosed()) rank++;
    if (rank === problem.objectives.length) return undefined;
    if (this.stage?.rank !== rank) this.stage = new Stage(problem, session, rank, this.duty.firstSeconds);
    return this.stage;
  }

  private searchNeighbourhood(stage: Stage): void {
    const { session, solutions } = this;
    const start = solutions.seconds;
    if (session.bestCosts[0] > 0 && stage.relaxation) this.nearby.repair(stage, stage.relaxation);
    else {
      if (solutions.hasFloats && start >= this.nextPolish) {
        this.polish(stage.ceilings);
        this.nextPolish = start + POLISH_PATIENCE * (solutions.seconds - start);
      }
      const wasWhole = this.nearby.improve(stage);
      // Proving what that found is a tree's job.
      if (wasWhole && this.duty.trees === "none") stage.isExhausted = true;
    }
    stage.secondsUntilTree -= solutions.seconds - start;
  }

  /** Solves for the floats of the best solution, and returns whether that was new. */
  private polish(ceilings: readonly number[]): boolean {
    const { session } = this;
    if (session.bestCosts === this.polishedCosts) return false;
    this.solutions.solveForFloats(session.bestAssignment(), ceilings);
    this.polishedCosts = session.bestCosts;
    return true;
  }

  /** Leaves nearly all time to the others, until one of them has a better solution. */
  private awaitSolution(): void {
    const { session } = this;
    const known = session.bestCosts;
    this.isIdle = true;
    while (session.bestCosts === known && this.solutions.attendInTurns());
    this.isIdle = false;
  }
}
