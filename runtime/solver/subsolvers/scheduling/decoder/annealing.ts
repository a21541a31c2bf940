import type { Node } from "../../../../model/index.ts";
import type { Assignment, Problem } from "../../../core/problem.ts";
import type { Random } from "../../../core/random.ts";
import { type Costs, isBetter } from "../../../core/score.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import { Network } from "../../../evaluation/index.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { Cycles } from "../../../search/cycles.ts";
import { OperatorSelector } from "../../../search/operator-selection.ts";
import { firstDifference } from "../../../search/ranked-scale.ts";
import { TemperatureControl } from "../../../search/temperature-control.ts";
import type { Timeline } from "../../../structure/tasks/events.ts";
import { Candidate } from "./candidate.ts";
import { costParts } from "./critical-path.ts";
import { firstOrders } from "./first-orders.ts";
import { Modes } from "./modes.ts";
import { type Move, Moves } from "./moves.ts";
import { Events } from "./rules/events.ts";
import { TimedModel } from "./rules/timed-model.ts";

const NO_LIMIT = Number.POSITIVE_INFINITY;
/** The share of uphill moves that pass, at the start and the end of a cycle. */
const HOTTEST = 0.1;
const COLDEST = 0.002;
const WHILE_INFEASIBLE = 0.03;
const FIRST_CYCLE_PER_EVENT = 100;
const COMMITS_BETWEEN_SORTS = 50;
const FIRST_EFFORT = 30;
/** What a trial costs besides its placements, in placements. */
const TRIAL_WORK = 30;

/** A model with its first modes. The constraints that turn out to have no form as rules go to its network. */
function prepare(
  problem: Problem,
  timeline: Timeline,
  random: Random,
  mayGuess: boolean,
): { model: TimedModel; modes: Modes } {
  const events = new Events(problem, timeline);
  for (const unread = new Set<Node>(); ; ) {
    const model = new TimedModel(problem, events, costParts(problem, timeline), unread);
    const modes = new Modes(model, random);
    modes.construct();
    const failed = model.bind(mayGuess);
    if (failed.length === 0) return { model, modes };
    for (const constraint of failed) unread.add(constraint);
  }
}

/** Simulated annealing over orders and modes. */
export class Annealing implements Search {
  /** A guessed resource has let a violation through, so that this search must be replaced. */
  hasMisread = false;
  /** The best that did not come from another subsolver, and the best that a move has found. */
  ownCosts: Costs;
  annealedCosts: Costs;
  private checker: Network | undefined;
  private readonly candidate: Candidate;
  private readonly selector: OperatorSelector<Move>;
  private readonly moves: Moves;
  private readonly acceptor: Acceptor;
  /** By rank of the costs. */
  private readonly controls: TemperatureControl[];
  private readonly cycles: Cycles;
  private readonly openings: (() => void)[];
  private bestCosts: Costs;
  private best: Assignment | undefined;
  private commits = 0;

  constructor(
    problem: Problem,
    timeline: Timeline,
    private readonly session: Session,
    mayGuess: boolean,
  ) {
    const { model, modes } = prepare(problem, timeline, session.random, mayGuess);
    const candidate = new Candidate(model);
    this.candidate = candidate;
    this.moves = new Moves(candidate, modes, session.random);
    this.selector = new OperatorSelector(this.moves.all, session.random);
    this.acceptor = new Acceptor(session.random, 1);
    this.controls = candidate.costs.map(() => new TemperatureControl());
    this.cycles = new Cycles(FIRST_CYCLE_PER_EVENT * model.events.count);
    this.bestCosts = this.ownCosts = this.annealedCosts = [...candidate.costs];
    const holds =
      !candidate.blockShift && model.index.costs.some((costs) => costs.length > 0)
        ? [0, -NO_LIMIT]
        : [-NO_LIMIT];
    this.openings = firstOrders(candidate).flatMap((order) =>
      holds.map((delay) => () => {
        candidate.table.setOrder(order);
        candidate.changeFrom(0);
        candidate.sequences.sort(candidate.table.ranks);
        for (const event of order)
          if (model.index.costs[event].length > 0) candidate.set(candidate.decoder.delays, event, delay);
      }),
    );
  }

  get isOpened(): boolean {
    return this.openings.length === 0;
  }

  solution(): Assignment {
    return this.best ?? this.candidate.assignment();
  }

  run(): void {
    const { session, candidate, openings } = this;
    while (openings.length > 0) {
      openings.shift()?.();
      this.keepIfBetter();
      if (!session.proceed(1)) return;
    }
    if (session.bestCosts[0] === 0 && isBetter(session.bestCosts, this.bestCosts)) {
      [this.best, this.bestCosts] = [session.bestAssignment(), session.bestCosts];
      this.adopt(this.best, this.bestCosts);
    }
    do {
      if (this.cycles.advance(1, session.progress) && this.best) this.adopt(this.best, this.bestCosts);
      const acceptance =
        candidate.costs[0] > 0 ? WHILE_INFEASIBLE : HOTTEST * (COLDEST / HOTTEST) ** this.cycles.stage;
      for (const control of this.controls) control.aimAt(acceptance);
      this.step();
    } while (session.proceed(1));
  }

  private step(): void {
    const { candidate, selector } = this;
    const { costs, trialCosts, decoder } = candidate;
    decoder.placements = 0;
    this.moves.mustImprove = false;
    const isValid = selector.pick()() && candidate.evaluate(costs[0] > 0 ? NO_LIMIT : 0);
    const rank = isValid ? firstDifference(trialCosts, costs) : 0;
    const change = rank === costs.length ? 0 : trialCosts[rank] - costs[rank];
    const isAccepted =
      isValid &&
      (change < 0 || !this.moves.mustImprove) &&
      (change === 0 ||
        this.acceptor.accepts(this.controls[rank].scaled(change, 0, selector.importanceWeight)));
    selector.record(Number(isAccepted && change < 0), 1 + decoder.placements / TRIAL_WORK);
    if (!isAccepted) {
      candidate.rollback();
      return;
    }
    if (this.commit()) this.annealedCosts = this.bestCosts;
    if (++this.commits % COMMITS_BETWEEN_SORTS === 0) this.sortByTime();
  }

  /** Keeps events that are near in time near in the order, where that costs nothing. */
  private sortByTime(): void {
    const { candidate } = this;
    candidate.sortBy(candidate.committed.times);
    if (candidate.evaluate(candidate.costs[0]) && !isBetter(candidate.costs, candidate.trialCosts))
      this.commit();
    else candidate.rollback();
  }

  private keepIfBetter(): void {
    const { candidate } = this;
    const limit = candidate.costs[0];
    if (candidate.evaluate(limit, FIRST_EFFORT) && !isBetter(candidate.costs, candidate.trialCosts))
      this.commit();
    else candidate.rollback();
  }

  /**
   * Decodes the order of a solution, and goes on from there if that is as good as the best. Where the order does not
   * give the expected costs, the times are kept too. Returns the costs, unless they are infeasible.
   */
  adopt(assignment: Assignment, expected: Costs): Costs | undefined {
    const { candidate } = this;
    let decoded: Costs | undefined;
    for (const isHeld of [false, true]) {
      if (decoded && !isBetter(expected, decoded)) break;
      candidate.load(assignment, isHeld);
      const isImproved =
        candidate.evaluate(0, FIRST_EFFORT) && (!decoded || isBetter(candidate.trialCosts, decoded));
      if (isImproved) decoded = [...candidate.trialCosts];
      if (
        isImproved &&
        (!isBetter(this.bestCosts, candidate.trialCosts) || isBetter(candidate.trialCosts, candidate.costs))
      )
        this.commit();
      else candidate.rollback();
    }
    return decoded;
  }

  /** Returns whether the solution is the best. */
  private commit(): boolean {
    const { candidate } = this;
    candidate.commit();
    if (candidate.costs[0] > 0 || !isBetter(candidate.costs, this.bestCosts)) return false;
    const best = candidate.assignment();
    this.hasMisread ||= !this.meetsGuessed(best);
    if (this.hasMisread) return false;
    this.best = best;
    this.bestCosts = this.ownCosts = [...candidate.costs];
    this.session.offer(this.bestCosts, () => best);
    return true;
  }

  private meetsGuessed(assignment: Assignment): boolean {
    const { problem, guessed } = this.candidate.model;
    if (guessed.size === 0) return true;
    this.checker ??= new Network(problem, [...guessed]);
    const { checker } = this;
    checker.load(assignment);
    return checker.roots.every((constraint) => checker.valueOf(constraint) === 1);
  }
}
