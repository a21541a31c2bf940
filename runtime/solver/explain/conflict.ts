import { Model, Op, Solution, type Status } from "../../model/index.ts";
import type { Hooks } from "../core/hooks.ts";
import { now } from "../core/message.ts";
import { type Conflict, type Requirement, requirementsOf } from "../core/requirements.ts";
import type { Settings } from "../core/settings.ts";

type Solver = (solution: Solution, settings: Settings, hooks: Hooks) => unknown;

/** One undecided subset must leave time for the others. */
const TRIAL_SHARE = 1 / 3;
const GUESS_ITERATIONS = 5000;
const GUESS_ITERATIONS_PER_DECISION = 5;

/** Finds conflicts by solving parts of a model, within the settings' time limit. */
export class ConflictSearch {
  private readonly deadline: number;

  constructor(
    private readonly model: Model,
    private readonly solve: Solver,
    private readonly settings: Settings,
    private readonly hooks: Pick<Hooks, "shouldStop" | "isInterrupted">,
  ) {
    this.deadline = now() + 1000 * settings.timeLimit;
  }

  provesInconsistency(): boolean {
    return this.trial([...requirementsOf(this.model)], 1) === "INCONSISTENT";
  }

  /**
   * For a model that is known to be inconsistent. Solutions come much cheaper than proofs, so the first pass
   * presumes a conflict wherever a short search finds no solution, and only its result needs a proof.
   */
  shrink(): Conflict {
    const all = [...requirementsOf(this.model)];
    const iterations = GUESS_ITERATIONS + GUESS_ITERATIONS_PER_DECISION * this.model.decisions.length;
    const guess = this.filter(all, this.deadline - TRIAL_SHARE * (this.deadline - now()), (rest) => {
      const status = this.trial(rest, TRIAL_SHARE, iterations);
      return status === "INFEASIBLE" ? "INCONSISTENT" : status;
    });
    const isProved =
      guess.causes.length === all.length || this.trial(guess.causes, 1 - TRIAL_SHARE) === "INCONSISTENT";
    if (isProved && guess.isMinimal) return guess;
    return this.filter(isProved ? guess.causes : all, this.deadline, (rest) => this.trial(rest, TRIAL_SHARE));
  }

  /**
   * Deletion filtering in blocks that halve. Unlike QuickXplain it holds a conflict at every moment, so it can
   * stop at any time and shrug off an undecided trial.
   */
  private filter(
    start: readonly Requirement[],
    deadline: number,
    statusOf: (rest: Requirement[]) => Status,
  ): Conflict {
    let causes = start;
    for (let block = Math.ceil(causes.length / 2); ; block = Math.ceil(Math.min(block, causes.length) / 2)) {
      let isMinimal = true;
      for (let end = causes.length; end > 0; end -= block) {
        if (now() >= deadline || this.hooks.shouldStop()) return { causes, isMinimal: false };
        const rest = [...causes.slice(0, Math.max(0, end - block)), ...causes.slice(end)];
        if (rest.length === 0) continue;
        const status = statusOf(rest);
        if (status === "INCONSISTENT") causes = rest;
        else if (status === "INFEASIBLE") isMinimal = false;
      }
      if (block <= 1) return { causes, isMinimal };
    }
  }

  /** Solves with these requirements alone, in a share of the time left. */
  private trial(
    requirements: readonly Requirement[],
    share: number,
    iterations = Number.POSITIVE_INFINITY,
  ): Status {
    if (now() >= this.deadline || this.hooks.shouldStop()) return "INFEASIBLE";
    const solution = new Solution(this.partOfModel(requirements));
    const settings: Settings = {
      ...this.settings,
      timeLimit: (share * Math.max(0, this.deadline - now())) / 1000,
      iterationLimit: Math.min(iterations, this.settings.iterationLimit),
      threads: 1,
      verbosity: 0,
      phases: [],
      // Any solution settles the question.
      gapLimit: Number.POSITIVE_INFINITY,
      objectiveThresholds: [],
    };
    this.solve(solution, settings, {
      log() {},
      listensTo: () => false,
      onEvent() {},
      shouldStop: () => this.hooks.shouldStop(),
      isInterrupted: () => this.hooks.isInterrupted?.() ?? false,
    });
    return solution.status;
  }

  /** It shares the model's graph. */
  private partOfModel(requirements: readonly Requirement[]): Model {
    const { graph, decisions, objectives } = this.model;
    const part: Model = Object.assign(new Model(), { graph, decisions });
    for (const { node, objectiveRank } of requirements) {
      if (objectiveRank === undefined) part.constrain(node);
      else part.objectives.push(objectives[objectiveRank]);
    }
    if (part.objectives.length === 0) {
      // A new constant would show in the program's count of expressions.
      const constant = graph.ops.subarray(0, graph.size).indexOf(Op.Constant);
      part.addObjective(constant < 0 ? graph.constant(0) : constant, false);
    }
    return part;
  }
}
