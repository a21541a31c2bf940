// Follows `use` lines from the main file to every module of the program.
import { basename, dirname, extname, join, normalize } from "node:path";
import { builtinModuleNames } from "../../runtime/public/intrinsics.ts";
import { refusedModules } from "../../runtime/public/run.ts";
import { nearestName } from "../../runtime/public/vocabulary.ts";
import type * as ast from "../ast/nodes.ts";
import { type Diagnostic, Reporter, type SourceFile } from "../diagnostics/index.ts";
import { parseModule } from "../parse/parse.ts";
import { analyzeModule } from "./module.ts";
import type { Analysis } from "./resolver.ts";

/** One analysed source file. */
export interface Unit {
  /** The dotted name by which it was first imported. */
  readonly name: string;
  readonly source: SourceFile;
  readonly module: ast.Module;
  readonly analysis: Analysis;
  /** The file behind each `use` that names one; the other lines name built-in modules. */
  readonly imports: Map<ast.Use, Unit>;
  /** Its place in the order of loading. */
  rank: number;
}

/** Gives a file's text, why it cannot be read, or nothing if it does not exist. */
export type SourceReader = (path: string) => SourceFile | Diagnostic | undefined;

export class ProgramLoader {
  /** Each unit follows those that it imports, cycles apart, so the main file is last. */
  readonly units: Unit[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly seen = new Map<string, Unit | "faulty">();
  private readonly folder: string;

  constructor(
    main: SourceFile,
    private readonly read: SourceReader,
  ) {
    this.folder = dirname(main.path);
    this.load(basename(main.path, extname(main.path)), main);
    for (const { analysis, imports } of this.units) {
      for (const { use, name } of analysis.foreignWrites) {
        const variable = imports.get(use)?.analysis.globals.get(name);
        if (variable) variable.isAssigned = true;
      }
    }
  }

  private load(name: string, source: SourceFile): Unit | "faulty" {
    const reporter = new Reporter(source);
    const module = parseModule(reporter);
    const unit = module
      ? { name, source, module, analysis: analyzeModule(module, reporter), imports: new Map(), rank: 0 }
      : "faulty";
    this.seen.set(normalize(source.path), unit);
    if (unit !== "faulty") {
      for (const use of unit.module.uses) this.link(unit, use, reporter);
      unit.rank = this.units.push(unit);
    }
    this.diagnostics.push(...reporter.inSourceOrder());
    return unit;
  }

  private link(importer: Unit, use: ast.Use, reporter: Reporter): void {
    const { text: name, span } = use.module;
    const imported = this.find(name, importer);
    if (imported === undefined) {
      const reason = refusedModules.get(name);
      if (reason) reporter.report("module-not-offered", span, name, reason);
      else if (!builtinModuleNames.has(name))
        reporter.report("module-not-found", span, name, this.folder, nearestName(name, builtinModuleNames));
    } else if (imported !== "faulty") {
      importer.imports.set(use, imported);
      if (use.member && !exports(imported, use.member.text))
        reporter.report(
          "missing-import",
          use.member.span,
          use.member.text,
          name,
          nearestName(use.member.text, exportedNames(imported)),
        );
    }
  }

  private find(name: string, importer: Unit): Unit | "faulty" | undefined {
    const extensions =
      extname(importer.source.path).toLowerCase() === ".hxm" ? [".hxm", ".lsp"] : [".lsp", ".hxm"];
    for (const extension of extensions) {
      const path = join(this.folder, ...name.split(".")) + extension;
      const known = this.seen.get(path);
      // `use random;` in random.lsp means the built-in module.
      if (known === importer && builtinModuleNames.has(name)) return undefined;
      if (known) return known;
      const source = this.read(path);
      if (source === undefined) continue;
      if ("text" in source) return this.load(name, source);
      this.diagnostics.push(source);
      this.seen.set(path, "faulty");
      return "faulty";
    }
    return undefined;
  }
}

export function exportedNames(unit: Unit): string[] {
  return [...unit.analysis.globals.keys()].filter((name) => exports(unit, name));
}

function exports({ analysis }: Unit, name: string): boolean {
  const variable = analysis.globals.get(name);
  return variable !== undefined && variable.declaration?.kind !== "Use";
}
