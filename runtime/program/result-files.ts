import { checkWritable, isSameFile, namesSource } from "../host/destinations.ts";
import { writeFileAtomically } from "../host/files.ts";
import { stderr } from "../host/output.ts";
import { currentPieces, evaluatePiece } from "../host/pieces.ts";
import type { Program } from "../host/program.ts";
import type { Solution } from "../model/index.ts";
import type * as Report from "../report/index.ts";
import type { Failure } from "../results/failure.ts";
import { globalExpressions, resultOf } from "../results/result.ts";
import type { SearchRecord } from "../solver/index.ts";
import { type RunOptions, UsageError } from "../stdlib/session/options.ts";
import type { Module } from "../values/index.ts";

/** A file's text, given how the program ended. */
type Draft = (failure: Failure | undefined) => string;

interface ResultFile {
  readonly path: string;
  /** Reads all that it needs at once, since the program may go on to change its model. */
  describe(main: Module, solution: Solution, record: SearchRecord): Draft;
  draft?: Draft;
}

function jsonFile(path: string): ResultFile {
  return {
    path,
    describe(main, solution, record) {
      const result = resultOf(main, solution, record);
      return () => `${JSON.stringify(result)}\n`;
    },
  };
}

function reportFile(path: string, program: Program): ResultFile {
  let report: typeof Report | undefined;
  return {
    path,
    describe(main, solution, record) {
      report ??= evaluatePiece(currentPieces(), "report.cjs") as typeof Report;
      const globals = globalExpressions(main, solution.model);
      return report.draftReport({ file: main.traits.file, program, solution, record, globals });
    },
  };
}

/** The files of `--json` and `--report`, which tell of a run's last search. */
export class ResultFiles {
  private readonly files: ResultFile[] = [];

  constructor(
    private readonly program: Program,
    { json, report }: RunOptions,
  ) {
    if (json !== undefined) this.files.push(jsonFile(json));
    if (report !== undefined) this.files.push(reportFile(report, program));
  }

  /** Finds a bad path before a long search is spent on it. */
  checkPaths(): void {
    const { program, files } = this;
    for (const { path } of files) {
      if (namesSource(path, () => [program.file, ...(program.sourceMap()?.sources ?? [])]))
        throw new UsageError(`'${path}' names a source file. Choose another output.`);
      checkWritable(path);
    }
    if (files.length === 2 && isSameFile(files[0].path, files[1].path))
      throw new UsageError(`--json and --report both name '${files[0].path}'. Give each its own file.`);
  }

  record(main: Module, solution: Solution, record: SearchRecord): void {
    for (const file of this.files) {
      try {
        file.draft = file.describe(main, solution, record);
      } catch (error) {
        // The program must still get to save its solution.
        file.draft = () => {
          throw error;
        };
      }
    }
  }

  /** Writes each file, even if the other fails, and throws the first failure. */
  write(failure: Failure | undefined): void {
    const errors: unknown[] = [];
    for (const { path, draft } of this.files) {
      try {
        if (draft) writeFileAtomically(path, draft(failure));
        else if (!failure) stderr.write(`lspc: The program solved nothing, so '${path}' was not written.\n`);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }
}
