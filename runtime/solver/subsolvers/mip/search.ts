import { now } from "../../core/message.ts";
import type { Assignment, Problem } from "../../core/problem.ts";
import type { Costs } from "../../core/score.ts";
import type { Search, Session } from "../../core/subsolver.ts";
import { type Linearisation, linearise, type Program } from "../../structure/linear/index.ts";
import type { LinearSolver, Request, Result } from "./highs.ts";
import { isModest, narrowed } from "./magnitudes.ts";
import { Neighbourhoods, type Relaxation } from "./neighbourhoods.ts";
import { Proofs } from "./proofs.ts";
import { isSmall, solveSmall } from "./small-tree.ts";
import { Solutions } from "./solutions.ts";
import type { Suitability } from "./suitability.ts";

/** The work on one objective, while those before it stay at their optimum. */
interface Stage {
  readonly rank: number;
  readonly ceilings: readonly number[];
  readonly whole: Linearisation;
  readonly proofs: Proofs;
  relaxation?: Relaxation;
  neighbourhoods?: Neighbourhoods;
  /** The whole program has nothing more to tell. */
  isExhausted: boolean;
  isInfeasible?: boolean;
  /** A tree said "infeasible". HiGHS's presolve errs most often, so the next trees do without it. */
  isSuspect?: boolean;
  /** The best cost before a tree that ended but could not be believed. A better one may narrow the program enough. */
  unprovedCost?: number;
  treeSeconds: number;
  /** Neighbourhoods get this long before the next tree. */
  secondsUntilTree: number;
}

/** HiGHS cannot resume a tree, so each try is much longer than the one before. */
const TREE_GROWTH = 4;
/** A tree goes on while each doubling of its time leaves at most this share of the gap. */
const GOOD_PROGRESS = 0.7;
const NEIGHBOURHOOD_SECONDS = 0.4;
const SMALL_SECONDS = 0.15;
const MOST_FAILURES = 5;
const FEW_COLUMNS = 50;
/** A gap below this shows that the relaxation is tight, and the subsolver suits the model. */
const TIGHT_GAP = 0.05;
const TIGHT = { leastPriority: 0.25, patience: 5 };

/** Small programs gain nothing from what HiGHS does for large ones. */
const QUICK_OPTIONS: Request["options"] = {
  mip_allow_restart: false,
  mip_detect_symmetry: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
  mip_pool_soft_limit: 10,
};

/** Takes turns between branch and bound on the whole program and neighbourhoods of the best solution. */
export class LinearSearch implements Search {
  /** From 1 down to nearly 0: what the subsolver's record says about more time. */
  priority: number;
  private readonly solutions: Solutions;
  private stage: Stage | undefined;
  private failures = 0;
  private polishedCosts: Costs | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    private readonly solver: LinearSolver,
    private readonly suitability: Suitability,
  ) {
    this.priority = suitability.priority;
    this.solutions = new Solutions(problem, session, solver);
  }

  run(): void {
    do {
      const [start, improvements] = [now(), this.solutions.improvements];
      if (!this.step() || this.solver.isBroken || this.failures >= MOST_FAILURES) return;
      this.updatePriority((now() - start) / 1000, this.solutions.improvements > improvements);
    } while (this.session.proceed(1));
  }

  /** Returns false when nothing is left to do. */
  private step(): boolean {
    const stage = this.suitability.firstSeconds > 0 ? this.currentStage() : undefined;
    if (this.suitability.firstSeconds > 0 && (stage === undefined || stage.isInfeasible)) return false;
    if (stage?.unprovedCost !== undefined && stage.proofs.cost < stage.unprovedCost) this.reopen(stage);
    if (stage === undefined || stage.isExhausted) {
      if (!this.solutions.hasFloats) return false;
      if (!this.polish(stage?.ceilings ?? [])) this.awaitSolution();
    } else if (stage.secondsUntilTree > 0 && (stage.relaxation || this.session.bestCosts[0] === 0)) {
      const start = now();
      if (this.solutions.hasFloats) this.polish(stage.ceilings);
      this.searchNeighbourhood(stage);
      stage.secondsUntilTree -= (now() - start) / 1000;
    } else if (!this.relax(stage)) this.growTree(stage);
    return true;
  }

  /** Returns false when it is the tree's turn. Small or continuous programs go straight to it. */
  private relax(stage: Stage): boolean {
    const { session, solutions } = this;
    const { whole, rank, proofs } = stage;
    const { isInteger } = whole.program;
    if (stage.relaxation || isInteger.length <= FEW_COLUMNS || !isInteger.includes(true)) return false;
    const { status, bound, values, reducedCosts } = this.solver.solve({
      program: whole.program,
      objective: whole.objectives[rank],
      isRelaxed: true,
      gap: 0,
      seconds: Math.min(2 * stage.treeSeconds, session.secondsLeft),
      onProgress: () => solutions.attend(),
    });
    if (status === "stopped" && session.bestCosts[0] === 0) {
      // A tree would not get past its root either.
      stage.secondsUntilTree = stage.treeSeconds;
      stage.treeSeconds *= TREE_GROWTH;
      return true;
    }
    if (status !== "optimal" || !values || !reducedCosts) return false;
    proofs.bound(bound);
    stage.relaxation = {
      values,
      reducedCosts,
      rounded: solutions.decode(whole, values, session.bestAssignment()),
    };
    stage.neighbourhoods = undefined;
    stage.secondsUntilTree = stage.treeSeconds;
    return true;
  }

  private updatePriority(seconds: number, hasImproved: boolean): void {
    const { stage, session } = this;
    const cost = stage?.proofs.cost ?? Number.POSITIVE_INFINITY;
    const gap = stage ? (cost - session.bounds[stage.rank]) / Math.abs(cost) : 1;
    const { leastPriority, patience } = gap < TIGHT_GAP && !stage?.isExhausted ? TIGHT : this.suitability;
    const faded = this.priority * 0.5 ** (seconds / patience);
    this.priority = Math.max(leastPriority, hasImproved ? Math.min(1, 1.5 * faded + 0.02) : faded);
  }

  private currentStage(): Stage | undefined {
    const { problem, session } = this;
    let rank = this.stage?.rank ?? 0;
    const isClosed = (): boolean =>
      session.bestCosts[0] === 0 && session.bestCosts[rank + 1] <= session.bounds[rank];
    while (rank < problem.objectives.length && isClosed()) rank++;
    if (rank === problem.objectives.length) return undefined;
    if (this.stage?.rank === rank) return this.stage;
    const ceilings = session.bestCosts.slice(1, rank + 1);
    const whole = linearise(problem, new Map(), ceilings);
    const proofs = new Proofs(problem, session, rank, whole.isWellScaled);
    this.stage = {
      rank,
      ceilings,
      whole,
      proofs,
      isExhausted: false,
      treeSeconds: this.suitability.firstSeconds,
      secondsUntilTree: 0,
    };
    return this.stage;
  }

  /** The whole program, narrowed if its values are large, and whether a tree on it can then be believed. */
  private programOf({ whole, rank, proofs }: Stage): { program: Program; isCredible: boolean } {
    const objective = whole.objectives[rank];
    if (isModest(whole.program, objective)) return { program: whole.program, isCredible: true };
    const program = narrowed(whole.program, objective, proofs.cost);
    return { program, isCredible: isModest(program, objective) };
  }

  private reopen(stage: Stage): void {
    stage.isExhausted = !this.programOf(stage).isCredible;
    stage.unprovedCost = stage.isExhausted ? stage.proofs.cost : undefined;
    stage.secondsUntilTree = 0;
  }

  /** What the relaxation certifies holds at any magnitude. */
  private certify(stage: Stage): void {
    const { status, bound, values, isCertified } = this.solver.solve({
      program: stage.whole.program,
      objective: stage.whole.objectives[stage.rank],
      isRelaxed: true,
      needsCertificate: true,
      gap: 0,
      seconds: Math.min(2 * stage.treeSeconds, this.session.secondsLeft),
      onProgress: () => this.solutions.attend(),
    });
    if (values)
      this.solutions.offer(this.solutions.decode(stage.whole, values, this.session.bestAssignment()));
    if (!isCertified) return;
    if (status === "infeasible") this.concludeInfeasible(stage);
    else stage.proofs.bound(bound, status === "optimal");
  }

  private concludeInfeasible(stage: Stage): void {
    const { proofs, whole } = stage;
    if (proofs.isFeasible || whole.hasProhibitions) proofs.distrust();
    else {
      stage.isInfeasible = true;
      proofs.infeasible();
    }
  }

  private growTree(stage: Stage): void {
    const { session, solutions } = this;
    const { whole, proofs } = stage;
    const { program, isCredible } = this.programOf(stage);
    const costBefore = proofs.cost;
    const start = now();
    // Without ints there is nothing to gain by stopping, if other threads search meanwhile.
    const runsThrough = whole.isExact && session.worker.count > 1 && !whole.program.isInteger.includes(true);
    let seconds = runsThrough ? Number.POSITIVE_INFINITY : stage.treeSeconds;
    let [boundAtHalfTime, bound] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
    const onProgress = (latest: number): boolean => {
      if (latest > bound && isCredible) proofs.bound(latest);
      bound = Math.max(bound, latest);
      const elapsed = (now() - start) / 1000;
      const gapLeft = (proofs.cost - bound) / (proofs.cost - boundAtHalfTime);
      if (elapsed < seconds / 2) boundAtHalfTime = bound;
      else if (elapsed >= seconds && gapLeft <= GOOD_PROGRESS) {
        seconds *= 2;
        boundAtHalfTime = bound;
      }
      return solutions.attend() && elapsed < seconds && !proofs.isClosed;
    };
    // HiGHS calls back rarely at the root, so it needs a limit of its own too.
    const limit = (stage.relaxation ? 16 : 2) * seconds;
    const options = {
      random_seed: session.random.below(2 ** 30),
      presolve: this.failures > 0 || stage.isSuspect ? "off" : "choose",
    };
    const result = this.improve(stage, whole, session.bestAssignment(), {
      program,
      seconds: limit,
      options,
      onProgress,
    });
    if (result.status === "infeasible" && !stage.isSuspect) {
      stage.isSuspect = true;
      return;
    }
    stage.isExhausted = result.status !== "stopped" && result.status !== "failed";
    if (isCredible || result.isCertified) proofs.bound(result.bound, result.status === "optimal");
    else {
      if (!stage.relaxation || result.status === "infeasible") this.certify(stage);
      if (stage.isExhausted) stage.unprovedCost = costBefore;
    }
    if (isCredible && result.status === "infeasible") this.concludeInfeasible(stage);
    stage.treeSeconds = TREE_GROWTH * seconds;
    stage.secondsUntilTree = (session.bestCosts[0] === 0 ? 1 : 0.1) * stage.treeSeconds;
  }

  private searchNeighbourhood(stage: Stage): void {
    const { problem, session, solutions } = this;
    stage.neighbourhoods ??= new Neighbourhoods(problem, stage.whole, stage.relaxation, session.random);
    const [improvements, start] = [solutions.improvements, now()];
    const { fixed, centre } = stage.neighbourhoods.next(session.bestAssignment(), session.bestCosts[0] === 0);
    const part = linearise(problem, fixed, stage.ceilings);
    const { status } = this.improve(stage, part, centre, {
      program: part.program,
      cutoff: stage.proofs.cost - stage.proofs.gap,
      // Where setting up takes long, solving may too.
      seconds: Math.max(
        isSmall(part.program) ? SMALL_SECONDS : NEIGHBOURHOOD_SECONDS,
        (5 * (now() - start)) / 1000,
      ),
      options: QUICK_OPTIONS,
      onProgress: () => solutions.attend(),
    });
    stage.neighbourhoods.learn(status !== "stopped", solutions.improvements > improvements);
  }

  /** Offers what HiGHS finds as it goes. The whole program starts from the best solution. */
  private improve(
    { rank, ceilings, proofs, whole }: Stage,
    part: Linearisation,
    base: Assignment,
    request: Pick<Request, "program" | "seconds" | "cutoff" | "options" | "onProgress">,
  ): Result {
    const { session, solutions } = this;
    let sharedCosts = session.bestCosts;
    // Completing a solution takes HiGHS, which is busy by then.
    const takesSuggestions = part === whole && part.columnOf.size === part.program.isInteger.length;
    const isQuick = part !== whole && part.isWellScaled && isSmall(part.program);
    const result = (isQuick ? { solve: solveSmall } : this.solver).solve({
      ...request,
      objective: part.objectives[rank],
      gap: proofs.gap,
      seconds: Math.min(request.seconds, session.secondsLeft),
      start: part === whole && sharedCosts[0] === 0 ? solutions.encode(part, base, rank) : undefined,
      suggest: () => {
        if (!takesSuggestions || session.bestCosts === sharedCosts || session.bestCosts[0] > 0)
          return undefined;
        sharedCosts = session.bestCosts;
        return solutions.encode(part, session.bestAssignment(), rank);
      },
      onSolution: (values) => solutions.offer(solutions.decode(part, values, base)),
    });
    this.failures = result.status === "failed" ? this.failures + 1 : 0;
    if (result.values === undefined) return result;
    const assignment = solutions.decode(part, result.values, base);
    const isFeasible = solutions.offer(assignment);
    if (solutions.hasFloats && !(isFeasible && part.isExact)) solutions.solveForFloats(assignment, ceilings);
    return result;
  }

  /** Solves for the floats of the best solution, and returns whether that was new. */
  private polish(ceilings: readonly number[]): boolean {
    const { session } = this;
    if (session.bestCosts === this.polishedCosts) return false;
    this.solutions.solveForFloats(session.bestAssignment(), ceilings);
    this.polishedCosts = session.bestCosts;
    return true;
  }

  /** A turn cannot be given back without leaving the search, so the next one is put off. */
  private awaitSolution(): void {
    this.priority = this.suitability.leastPriority;
    while (this.session.bestCosts === this.polishedCosts && this.session.proceed(1));
  }
}
