import type { Settings } from "../../solver/index.ts";
import type { Module, Workspace } from "../../values/index.ts";
import type { Diversion } from "../session/session.ts";
import { TracedWorkspace } from "./traced-model.ts";

/** Ends the program, whose `catch` lets such an error pass. */
class SearchReached extends Error {
  constructor(
    readonly workspace: TracedWorkspace,
    readonly settings: Settings,
  ) {
    super("The program has reached its first search.");
  }
}

/** Runs a program up to its first search, and ends it there with the model in hand. */
export abstract class FirstSearch implements Diversion {
  /** So many expressions remember where they were built, besides the first few of each sort. */
  protected readonly tracedExpressions: number = 0;

  createWorkspace(): Workspace {
    return new TracedWorkspace(this.tracedExpressions);
  }

  replaceSearch(workspace: Workspace, settings: Settings): never {
    throw new SearchReached(workspace as TracedWorkspace, settings);
  }

  run(main: Module, runLifeCycle: () => void): void {
    try {
      runLifeCycle();
    } catch (error) {
      if (!(error instanceof SearchReached)) throw error;
      this.take(main, error.workspace, error.settings);
      return;
    }
    throw this.noSearch("Define 'function model()', or call 'solve()' on an optimizer.");
  }

  protected abstract take(main: Module, workspace: TracedWorkspace, settings: Settings): void;
  protected abstract noSearch(hint: string): Error;
}
