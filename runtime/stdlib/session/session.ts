import type { Solution } from "../../model/index.ts";
import type { Progress, SearchRecord, Settings } from "../../solver/index.ts";
import type { Module, Workspace } from "../../values/index.ts";
import type { RunOptions } from "./options.ts";

/** Does something else with a program's first model than to solve it. */
export interface Diversion {
  createWorkspace(): Workspace;
  replaceSearch(workspace: Workspace, settings: Settings): never;
  run(main: Module, runLifeCycle: () => void): void;
}

/** What links the optimizers that a program creates to the run that they belong to. */
export interface Session {
  readonly options: RunOptions;
  /** Whether Ctrl-C stops a search, as it does not in the library or under a debugger. */
  readonly hearsCtrlC?: boolean;
  readonly diversion?: Diversion;
  /** Follows every search, whatever its verbosity. */
  onProgress?(progress: Progress): void;
  onSolved?(solution: Solution, record: SearchRecord): void;
}

export let session: Session = { options: {} };

export function beginSession(next: Session): void {
  session = next;
}
