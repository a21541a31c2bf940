import { PROLOGUE_LINES, type Program } from "../runtime/public/run.ts";
import type { Compiled } from "./compile.ts";

/** The map of the compiler's code once the prologue stands above it. */
export function shiftedMap({ map }: Compiled): Compiled["map"] {
  return { ...map, mappings: ";".repeat(PROLOGUE_LINES) + map.mappings };
}

/** The function that `run` evaluates and `build` writes. */
export function programOf(compiled: Compiled): Program {
  return {
    text: `function program($runtime) {\n${compiled.code.trimEnd()}\n}`,
    sourceMap: () => shiftedMap(compiled),
  };
}
