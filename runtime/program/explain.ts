import { stdout } from "../host/output.ts";
import { type Program, traceError } from "../host/program.ts";
import type { Node, Solution, SourcePlace } from "../model/index.ts";
import { accountLines } from "../results/account-lines.ts";
import { accountOf, type Settings } from "../solver/index.ts";
import { FirstSearch } from "../stdlib/export/first-search.ts";
import type { TracedWorkspace } from "../stdlib/export/traced-model.ts";
import { LspError, type Module } from "../values/index.ts";

/** Runs a program up to its first search, and prints what the solver makes of the model instead. */
export class Explain extends FirstSearch {
  /** Each takes some microseconds and about a kilobyte. */
  protected override readonly tracedExpressions: number = 200_000;
  private readonly places = new Map<string | undefined, SourcePlace | undefined>();

  constructor(private readonly program: Program) {
    super();
  }

  protected take(_: Module, { model, solution }: TracedWorkspace, settings: Settings): void {
    const locate = (node: Node): SourcePlace | undefined => this.placeOf(model.graph.traces.get(node));
    const account = accountOf(solution as Solution, settings, locate);
    stdout.write(`${accountLines(account, this.program.sourceMap()).join("\n")}\n`);
  }

  protected noSearch(hint: string): Error {
    const message = "The program ended without a search, so there is no model to explain.";
    return new LspError("nothing-to-explain", message, hint);
  }

  /** A loop builds many expressions under one stack, and reading the source map is slow. */
  private placeOf(trace: Error | undefined): SourcePlace | undefined {
    if (!trace) return undefined;
    if (!this.places.has(trace.stack)) {
      const found = traceError(trace, this.program, undefined);
      this.places.set(trace.stack, found?.stack && found.position);
    }
    return this.places.get(trace.stack);
  }
}
