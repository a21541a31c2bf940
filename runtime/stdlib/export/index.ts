import { basename, extname } from "node:path";
import { writeFileAtomically } from "../../host/files.ts";
import { stderr } from "../../host/output.ts";
import { counted } from "../../solver/core/number-text.ts";
import { type ExportRequest, exportModel, type Obstacle } from "../../solver/index.ts";
import { LspError, type Module } from "../../values/index.ts";
import { UsageError } from "../session/options.ts";
import { FirstSearch } from "./first-search.ts";
import { labelsOf } from "./labels.ts";
import type { TracedWorkspace } from "./traced-model.ts";

const POORLY_SCALED =
  "lspc: warning: The coefficients are very large, small or far apart. A solver's tolerances may change the answer.\n";

/** Runs a program up to its first search, and writes the model to an LP or MPS file instead. */
export class Export extends FirstSearch {
  private readonly format: ExportRequest["format"];

  constructor(private readonly path: string) {
    super();
    const format = extname(path).slice(1).toLowerCase();
    if (format !== "lp" && format !== "mps")
      throw new UsageError(`The output's name must end in .lp or .mps, and '${path}' does not.`);
    this.format = format;
  }

  protected noSearch(hint: string): Error {
    const message = "The program ended without a search, so there is no model to export.";
    return new LspError("nothing-to-export", message, hint);
  }

  protected take(main: Module, workspace: TracedWorkspace): void {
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
