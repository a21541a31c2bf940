import { basename, extname } from "node:path";
import { writeFileAtomically } from "../../host/files.ts";
import { stderr } from "../../host/output.ts";
import { counted } from "../../solver/core/number-text.ts";
import { type ExportRequest, exportModel, type Obstacle } from "../../solver/index.ts";
import { LspError, type Module, type Workspace } from "../../values/index.ts";
import { UsageError } from "../session/options.ts";
import type { Diversion } from "../session/session.ts";
import { labelsOf } from "./labels.ts";
import { TracedWorkspace } from "./traced-model.ts";

/** Ends the program, whose `catch` lets such an error pass. */
class SearchReached extends Error {
  constructor(readonly workspace: TracedWorkspace) {
    super("The program has reached its first search.");
  }
}

const POORLY_SCALED =
  "lspc: warning: The coefficients are very large, small or far apart. A solver's tolerances may change the answer.\n";

/** Runs a program up to its first search, and writes the model to an LP or MPS file instead. */
export class Export implements Diversion {
  private readonly format: ExportRequest["format"];

  constructor(private readonly path: string) {
    const format = extname(path).slice(1).toLowerCase();
    if (format !== "lp" && format !== "mps")
      throw new UsageError(`The output's name must end in .lp or .mps, and '${path}' does not.`);
    this.format = format;
  }

  createWorkspace(): Workspace {
    return new TracedWorkspace();
  }

  replaceSearch(workspace: Workspace): never {
    throw new SearchReached(workspace as TracedWorkspace);
  }

  run(main: Module, runLifeCycle: () => void): void {
    try {
      runLifeCycle();
    } catch (error) {
      if (!(error instanceof SearchReached)) throw error;
      this.write(main, error.workspace);
      return;
    }
    throw new LspError(
      "nothing-to-export",
      "The program ended without a search, so there is no model to export.",
      "Define 'function model()', or call 'solve()' on an optimizer.",
    );
  }

  private write(main: Module, workspace: TracedWorkspace): void {
    const { path, format } = this;
    const title = basename(main.traits.file, extname(main.traits.file));
    const outcome = exportModel(workspace.model, { format, title, labels: labelsOf(main, workspace) });
    if ("reason" in outcome) throw refusal(workspace, outcome);
    writeFileAtomically(path, outcome.bytes);
    if (!outcome.isWellScaled) stderr.write(POORLY_SCALED);
    stderr.write(
      `Wrote ${path}: ${counted(outcome.columns, "variable")}, ${counted(outcome.rows, "constraint")}\n`,
    );
  }
}

/** The error gets the stack under which the expression was built, and is located like any other. */
function refusal(
  { model }: TracedWorkspace,
  { reason, hint, node, objective, constraint }: Obstacle,
): LspError {
  const origin = constraint === undefined ? undefined : model.constraints.get(constraint);
  const user = origin ? ` It is part of the constraint at ${origin.describe()}.` : "";
  const error = new LspError("not-linear", `The model cannot be exported: ${reason}.${user}`, hint);
  const trace =
    objective === undefined ? model.graph.traces.get(node ?? -1) : model.objectiveTraces[objective];
  if (trace) error.stack = trace.stack;
  return error;
}
