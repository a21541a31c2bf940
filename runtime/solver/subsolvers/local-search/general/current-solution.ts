import type { Node } from "../../../../model/index.ts";
import { checkpoint } from "../../../core/interruption.ts";
import type { Assignment, Problem } from "../../../core/problem.ts";
import { isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { checkNetwork, Network } from "../../../evaluation/index.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { type Feature, LocalSearch } from "../../../search/local-search.ts";
import { OperatorSelector } from "../../../search/operator-selection.ts";
import { isRounding } from "../../../search/rounding.ts";
import { BestState } from "./best-state.ts";
import { MoveEvaluator } from "./core/move-evaluator.ts";
import { Penalties } from "./core/penalties.ts";
import { separateViolations } from "./core/terms.ts";
import { type MoveSet, movesFor } from "./moves/index.ts";
import type { Move, MoveContext } from "./moves/move.ts";

/** The work of a move besides the cells that it changes. */
const MOVE_OVERHEAD = 12;
const STEPS_PER_SAMPLE = 8;
const MANY_VIOLATIONS = 64;
const DECISIONS_PER_SILENT_TRIAL = 100;

/** The whole model as one feature, whose deltas are in temperatures. It offers each new best solution. */
export class CurrentSolution implements Feature {
  readonly penalties: Penalties;
  readonly evaluator: MoveEvaluator;
  readonly moves: MoveSet;
  /** Whether nothing was violated at some moment since this was last reset. */
  wasFeasible = false;
  /** The change in the penalties since this was last reset. */
  drift = 0;
  /** The least value of the evaluator's objective with nothing violated, since this was last reset. */
  lowest = Number.POSITIVE_INFINITY;
  /** The session's best costs, when this search last held that solution. */
  ownBest: readonly number[];
  private readonly network: Network;
  private readonly context: MoveContext;
  private readonly best: BestState;
  private readonly selector: OperatorSelector<Move>;
  private readonly search: LocalSearch;
  private moveName = "";
  private readonly costs: number[];

  constructor(
    problem: Problem,
    private readonly session: Session,
    limitable: readonly Node[],
  ) {
    const { random } = session;
    const violations = separateViolations(problem);
    const roots = [...violations, ...limitable, ...problem.objectives];
    const network = new Network({ ...problem, start: session.bestAssignment() }, roots);
    this.network = network;
    this.penalties = new Penalties(network, violations, limitable);
    this.evaluator = new MoveEvaluator(network, this.penalties);
    this.context = {
      network,
      penalties: this.penalties,
      evaluator: this.evaluator,
      random,
      trial: 0,
      work: 0,
    };
    this.best = new BestState(network);
    checkpoint();
    this.moves = movesFor(this.context);
    this.selector = new OperatorSelector(this.moves.all, random);
    this.search = new LocalSearch([this], new Acceptor(random, 1));
    this.costs = Array(problem.objectives.length + 1).fill(0);
    this.ownBest = session.bestCosts;
    this.noteState();
    if (this.penalties.brokenCount === 0) return;
    this.moves.construct();
    network.propagate();
    this.keepEdits();
  }

  step(): void {
    const move = this.selector.pick();
    this.context.trial++;
    this.context.work = MOVE_OVERHEAD;
    this.moveName = move.name;
    this.search.step(move);
  }

  delta(): number {
    this.network.propagate();
    if (this.session.checked) checkNetwork(this.network, this.moveName);
    if (this.context.trial % STEPS_PER_SAMPLE === 0) this.penalties.sample();
    return this.evaluator.scaledDelta(this.selector.importanceWeight);
  }

  commit(): void {
    this.selector.record(this.evaluator.reward(), this.context.work + this.network.changedCount);
    this.drift += this.evaluator.penalty;
    this.keepEdits();
  }

  rollback(): void {
    this.selector.record(0, this.context.work + this.network.changedCount);
    this.network.rollback();
    if (this.session.checked) checkNetwork(this.network, `undoing ${this.moveName}`);
  }

  moveTo(assignment: Assignment): void {
    this.network.load(assignment);
    this.penalties.recount();
    this.best.noteReload();
    this.moves.reload();
    this.ownBest = this.session.bestCosts;
    this.noteState();
  }

  private keepEdits(): void {
    this.penalties.commit();
    this.best.noteChanges();
    this.moves.commit();
    this.network.commit();
    this.noteState();
  }

  /** Adding up many violations costs more than a move, and reporting a large solution more than many moves. */
  private offersInfeasible(): boolean {
    const { trial } = this.context;
    if (this.session.bestCosts[0] === 0) return false;
    if (trial < Math.floor(this.network.problem.decisions.length / DECISIONS_PER_SILENT_TRIAL)) return false;
    return this.penalties.violated.size <= MANY_VIOLATIONS || trial % MANY_VIOLATIONS === 0;
  }

  private noteState(): void {
    const { costs, evaluator, penalties, session } = this;
    const { bestCosts } = session;
    evaluator.noteCosts();
    if (penalties.violated.size === 0) {
      this.wasFeasible = true;
      if (evaluator.rank >= 0 && evaluator.costs[evaluator.rank] < this.lowest)
        this.lowest = evaluator.costs[evaluator.rank];
    }
    if (penalties.brokenCount > 0 && !this.offersInfeasible()) return;
    costs[0] = penalties.brokenCount > 0 ? penalties.total() : 0;
    for (let rank = 1; rank < costs.length; rank++) {
      const cost = evaluator.costs[rank - 1];
      const isTie = isRounding(cost - bestCosts[rank], cost) && cost > session.bounds[rank - 1];
      costs[rank] = isTie ? bestCosts[rank] : cost;
    }
    if (!isBetter(costs, bestCosts) || !session.offer(costs, this.best.take)) return;
    this.best.save();
    this.ownBest = session.bestCosts;
  }
}
