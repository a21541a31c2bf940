/** The command's thread, when it compiles or runs for the library. */
import { version } from "../../package.json";
import type { Answer } from "../../runtime/embed/protocol.ts";
import { answerCall, postAnswer } from "../../runtime/embed/serve.ts";
import { failureOf, PROLOGUE_LINES, type SourceMapData, stderr } from "../../runtime/public/run.ts";
import { type Compilation, type CompileOptions, compileFile, compileSource } from "../compile.ts";
import { formatDiagnostic, toPlainDiagnostic } from "../diagnostics/index.ts";
import { programOf } from "../program-function.ts";
import type * as Api from "./api.ts";
import { firstError, type LibraryJob, type SourceInput } from "./job.ts";

/** The public code opens with the line of its function, which is the last of the prologue. */
const LINES_ABOVE_CODE = PROLOGUE_LINES - 1;

function compileInput({ file, source }: SourceInput, options?: CompileOptions): Compilation {
  return source === undefined ? compileFile(file, options) : compileSource(source, file, options);
}

function publicCompilation(input: SourceInput): Api.Compilation {
  try {
    const compilation = compileInput(input);
    const diagnostics = compilation.diagnostics.map(toPlainDiagnostic);
    if (!compilation.ok) return { ok: false, diagnostics };
    const map = { ...compilation.map, mappings: `;${compilation.map.mappings}` } as unknown as Api.SourceMap;
    return { ok: true, code: programOf(compilation).text, map, diagnostics, version };
  } catch (error) {
    const { code, message, hint } = failureOf(error);
    const range = { start: { line: 1, column: 1 }, end: { line: 1, column: 1 } };
    return { ok: false, diagnostics: [{ file: input.file, severity: "error", code, message, hint, range }] };
  }
}

function answer(job: LibraryJob): Answer {
  if ("compiled" in job) {
    const { code, map } = job.compiled;
    const shifted: SourceMapData = { ...map, mappings: ";".repeat(LINES_ABOVE_CODE) + map.mappings };
    return answerCall({ text: code, sourceMap: () => shifted }, job.call);
  }
  if (!job.call) return { value: publicCompilation(job.input) };
  const compilation = compileInput(job.input, { warnings: "silent-faults" });
  for (const diagnostic of compilation.diagnostics)
    stderr.write(`${formatDiagnostic(diagnostic).trimEnd()}\n`);
  if (compilation.ok) return answerCall(programOf(compilation), job.call);
  return { fault: firstError(compilation.diagnostics.map(toPlainDiagnostic)) };
}

export const serveLibrary = (job: LibraryJob): number => postAnswer(answer(job));
