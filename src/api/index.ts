/** The package's entry. The compiler, like the program, runs in a child process. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "../../package.json";
import { callChild } from "../../runtime/embed/child-process.ts";
import { runInChild } from "../../runtime/embed/client.ts";
import { errorOf, wrongCall } from "../../runtime/embed/errors.ts";
import { brief, checkOptions } from "../../runtime/embed/options.ts";
import type { Start } from "../../runtime/embed/protocol.ts";
import type * as Api from "./api.ts";
import { firstError, type SourceInput } from "./job.ts";

const UNNAMED = "model.lsp";

function startOf(job: object): Start {
  return { pieces: { kind: "folder", path: join(__dirname, "runtime") }, piece: "command-thread.cjs", job };
}

function inputOf(given: Api.Source): SourceInput {
  if (typeof given === "string") return { file: given };
  if (given instanceof URL && given.protocol === "file:") return { file: fileURLToPath(given) };
  const { source, file = UNNAMED }: Partial<SourceInput> = Object(given);
  if (typeof source === "string" && typeof file === "string") return { source, file };
  return wrongCall(`A program is a path, a file URL or { source, file }, not ${brief(given)}.`);
}

function jobOf(program: Api.Source | Api.Compilation): object {
  if (!("ok" in Object(program))) return { input: inputOf(program as Api.Source) };
  const compilation = program as Api.Compilation;
  if (!compilation.ok) throw errorOf(firstError(compilation.diagnostics));
  if (compilation.version !== version)
    wrongCall(`lspc ${version} cannot run code from lspc ${compilation.version}. Compile it again.`);
  return { compiled: { code: compilation.code, map: compilation.map } };
}

export const compile: typeof Api.compile = async (source, options = {}) => {
  checkOptions(options, ["cwd", "signal"]);
  const { fault, value } = await callChild(startOf({ input: inputOf(source) }), options);
  if (fault) throw errorOf(fault);
  return value as Api.Compilation;
};

export const run: typeof Api.run = async (program, options) => runInChild(startOf(jobOf(program)), options);
