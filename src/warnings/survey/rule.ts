import { useBehind } from "../../analyze/callees.ts";
import type { Unit } from "../../analyze/program.ts";
import { modeOf } from "../../analyze/traits.ts";
import type * as ast from "../../ast/nodes.ts";
import type { Reporter } from "../../diagnostics/index.ts";
import { assignmentTo, type Survey } from "./survey.ts";

/** Looks at one file, and warns. It stays quiet unless the program is almost surely wrong. */
export type Rule = (file: Survey, reporter: Reporter, program: Program) => void;

/** What rules need to know across files. */
export class Program {
  private foreignWrites: Map<Unit, Set<string>> | undefined;

  /** The main file is the last. */
  constructor(readonly files: readonly Survey[]) {}

  /** Whether lspc calls this file's `model()` and reads its solver settings. */
  isClassicMain(file: Survey): boolean {
    return file === this.files.at(-1) && modeOf(file.unit) === "classic";
  }

  /** The globals of a file that others assign, as in `lib.x = 1` or `lib.x[i] = 1`. */
  assignedFromOutside(unit: Unit): ReadonlySet<string> {
    this.foreignWrites ??= this.findForeignWrites();
    return this.foreignWrites.get(unit) ?? new Set();
  }

  private findForeignWrites(): Map<Unit, Set<string>> {
    const writes = new Map(this.files.map(({ unit }) => [unit, new Set<string>()]));
    for (const file of this.files) {
      for (const visit of file.all("Member")) {
        const use = useBehind(visit.node.container, file.unit);
        const imported = use && file.unit.imports.get(use);
        if (imported && assignmentTo(visit)) writes.get(imported)?.add(visit.node.name.text);
      }
    }
    return writes;
  }
}

export function functionNamed({ unit }: Survey, name: string): ast.FunctionDeclaration | undefined {
  const declaration = unit.analysis.globals.get(name)?.declaration;
  return declaration?.kind === "Function" ? declaration : undefined;
}
