import { stderr } from "../host/output.ts";
import { formatNotice } from "../results/code-frame.ts";
import { Optimizer } from "../stdlib/optimizer/optimizer.ts";
import { UsageError } from "../stdlib/session/options.ts";
import {
  activate,
  apply,
  type Callable,
  failing,
  type Module,
  mapOf,
  parameterCount,
  type Value,
} from "../values/index.ts";
import { parseAssignment } from "./assignments.ts";
import {
  applySolverGlobals,
  intendedSetting,
  isSetting,
  publishSolution,
  spellingsOf,
} from "./solver-globals.ts";
import { suspectedName } from "./spelling.ts";

/** The functions that are called by their names. */
export const ENTRY_POINTS = ["main", "input", "model", "param", "display", "output"] as const;

type EntryPoint = (typeof ENTRY_POINTS)[number];
type Globals = ReadonlyMap<string, Value>;

const fail = failing({
  "no-entry-point": () => ({
    message: "There is nothing to run.",
    hint: "Define 'function model()' or 'function main()'.",
  }),
});

/** Calls a program's entry points in their order. */
export class LifeCycle {
  /** The entry point reached last. It stands for faults that no statement raised, like a missing objective. */
  current: Callable | undefined;

  constructor(private readonly main: Module) {}

  /** `globals` are set like `name=value` arguments, and before those. */
  run(args: readonly string[], globals: Globals = new Map()): void {
    try {
      if (this.main.traits.mode === "main") this.runMain(args, globals);
      else this.runClassic(args, globals);
    } finally {
      activate(undefined);
    }
  }

  private runMain(args: readonly string[], globals: Globals): void {
    if (parameterCount(this.entry("main") ?? fail("no-entry-point")) > 0) {
      this.assign([], globals);
      this.call("main", [mapOf([...args])]);
      return;
    }
    this.assign(args, globals);
    this.call("main");
  }

  private runClassic(args: readonly string[], globals: Globals): void {
    if (!["input", "model", "output"].some((name) => this.entry(name))) fail("no-entry-point");
    const given = this.assign(args, globals);
    const model = this.entry("model");
    const optimizer = new Optimizer();
    optimizer.enter();
    this.call("input");
    if (model) {
      this.current = model;
      apply(model, [], "model");
      optimizer.close();
      publishSolution(this.main, optimizer);
      this.call("param");
      applySolverGlobals(this.main, optimizer, given);
      if (this.entry("display")) optimizer.addCallback("DISPLAY", () => this.call("display"));
      optimizer.solve();
    }
    this.call("output");
  }

  private assign(args: readonly string[], globals: Globals): Globals {
    const given = new Map<string, Value>();
    for (const [name, value] of [...globals, ...args.map(parseAssignment)]) {
      if (this.entry(name))
        throw new UsageError(`'${name}' is a function of the program, and cannot be assigned.`);
      this.warnIfMisspelt(name);
      for (const spelling of spellingsOf(name)) given.set(spelling, value);
    }
    for (const [name, value] of given) this.main.set(name, value);
    return given;
  }

  private warnIfMisspelt(name: string): void {
    if (this.main.declares(name) || isSetting(name)) return;
    const variables = this.main.names().filter((global) => !this.entry(global));
    const setting = this.main.traits.mode === "classic" ? intendedSetting(name) : undefined;
    const intended = suspectedName(name, variables) ?? setting;
    if (!intended) return;
    const notice = formatNotice({
      severity: "warning",
      code: "ignored-argument",
      message: `'${name}' is neither a variable of the program nor a solver setting, so it has no effect.`,
      hint: `Did you mean '${intended}'?`,
    });
    stderr.write(`${notice.join("\n")}\n`);
  }

  private entry(name: string): Callable | undefined {
    const value = this.main.get(name);
    return typeof value === "function" && value.native === undefined ? value : undefined;
  }

  private call(name: EntryPoint, args: Value[] = []): undefined {
    const entry = this.entry(name);
    if (!entry) return;
    this.current = entry;
    apply(entry, args, name);
  }
}
