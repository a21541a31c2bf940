import { Model, type Node, type Solution } from "../../model/index.ts";
import { VALUE_TOO_EARLY } from "../core/catalogue.ts";
import { fail } from "../core/errors.ts";
import type { LspMap } from "../core/map.ts";
import type { Conversion } from "./arrays.ts";
import { Expression } from "./expression.ts";
import type { ExternalFunction } from "./external-function.ts";

export type State = "MODELING" | "STOPPED" | "RUNNING" | "PAUSED";

/** One optimizer's model as the program sees it. The optimizer keeps `state` and `solution` up to date. */
export class Workspace {
  readonly model = new Model();
  state: State = "MODELING";
  solution: Solution | undefined = undefined;
  /** The objective values at which to stop, by objective. */
  readonly thresholds = new Map<number, number>();
  /** The names that the program gave through `expression.name`. */
  readonly names = new Map<Node, string>();
  readonly externals = new Map<Node, ExternalFunction>();
  /** While set, an external function answers from its evaluation points where it can. */
  trustsKnownPoints = false;
  readonly conversions = new WeakMap<LspMap, Conversion>();

  expression(node: Node): Expression {
    return new Expression(this, node);
  }

  /** Whether an external function has used up its `evaluationLimit`, which ends the search. */
  isEvaluationLimitReached(): boolean {
    for (const external of this.externals.values()) {
      if (external.budget.isSpent) return true;
    }
    return false;
  }

  expectOpen(): this {
    if (this.state === "MODELING") return this;
    return fail(
      "model-state",
      "The model is closed, so nothing can be added to it.",
      "To compute with an expression's value in the solution, write '.value' after it.",
    );
  }

  readableSolution(): Solution {
    if (this.state === "RUNNING") {
      fail(
        "model-state",
        "An external function cannot read the solution.",
        "Pass it the values as arguments.",
      );
    }
    if (this.state !== "MODELING" && this.solution !== undefined) return this.solution;
    return fail("model-state", VALUE_TOO_EARLY.message, VALUE_TOO_EARLY.hint);
  }

  writableSolution(): Solution {
    if (this.state === "PAUSED") fail("model-state", "Values cannot be changed during the search.");
    return this.readableSolution();
  }
}

let active: Workspace | undefined;

/** Directs modelling to a workspace, or to none. Gives the one that was active. */
export function activate(workspace: Workspace | undefined): Workspace | undefined {
  const previous = active;
  active = workspace;
  return previous;
}

export function activeWorkspace(): Workspace {
  return active ?? fail("no-model");
}

/** The workspace that new expressions go to. */
export function openWorkspace(): Workspace {
  return activeWorkspace().expectOpen();
}

export function isModeling(): boolean {
  return active?.state === "MODELING";
}
