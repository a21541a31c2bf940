import { Option } from "commander";
import { stderr, stdout, UsageError } from "../../../runtime/public/run.ts";
import { formatDiagnostic, Reporter, SourceFile } from "../../diagnostics/index.ts";
import { annotate } from "../../inspect/annotate.ts";
import { showEstree } from "../../inspect/estree.ts";
import { type SyntaxStage, showAst, showCst, showTokens } from "../../inspect/syntax.ts";
import { readFromDisk, readSource } from "../../language/read-source.ts";
import { programOf } from "../../program-function.ts";
import { compileAndReport } from "../sources.ts";
import { type CommandDefinition, NO_OPTIMIZE } from "./command.ts";

interface EmitOptions {
  readonly stage: keyof typeof STAGES;
  readonly annotate?: true;
  readonly optimize: boolean;
}

/** Gives the text to print, or nothing after printing why not. */
type Stage = (file: string, options: EmitOptions) => string | undefined;

function ofOneFile(show: SyntaxStage): Stage {
  return (file) => {
    const source = readSource(file, readFromDisk);
    if (!source) throw new UsageError(`There is no file '${file}'.`);
    if (!(source instanceof SourceFile)) {
      stderr.write(`${formatDiagnostic(source)}\n`);
      return undefined;
    }
    const reporter = new Reporter(source);
    const text = show(reporter);
    for (const diagnostic of reporter.diagnostics) stderr.write(`${formatDiagnostic(diagnostic)}\n`);
    return text;
  };
}

const estree: Stage = (file, { optimize }) => {
  let text: string | undefined;
  compileAndReport(file, {
    optimize,
    onLowered: (program) => {
      text = showEstree(program);
    },
  });
  return text;
};

const js: Stage = (file, options) => {
  const compiled = compileAndReport(file, { optimize: options.optimize });
  return compiled && programOf(options.annotate ? { ...compiled, code: annotate(compiled) } : compiled).text;
};

const STAGES = {
  tokens: ofOneFile(showTokens),
  cst: ofOneFile(showCst),
  ast: ofOneFile(showAst),
  estree,
  js,
};

export const defineEmit: CommandDefinition = (lspc, exitWith) => {
  lspc
    .command("emit")
    .description("print the generated JavaScript, or an earlier stage as JSON")
    .argument("<file>")
    .addOption(new Option("--stage <stage>", "what to print").choices(Object.keys(STAGES)).default("js"))
    .option("--annotate", "put each source line as a comment above its code")
    .option(...NO_OPTIMIZE)
    .action((file: string, options: EmitOptions) => {
      if (options.annotate && options.stage !== "js")
        throw new UsageError(`--annotate needs the stage 'js', not '${options.stage}'.`);
      const text = STAGES[options.stage](file, options);
      if (text === undefined) exitWith(1);
      else stdout.write(`${text}\n`);
    });
};
