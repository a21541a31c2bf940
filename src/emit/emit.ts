import {
  addSegment,
  type EncodedSourceMap,
  GenMapping,
  setSourceContent,
  toEncodedMap,
} from "@jridgewell/gen-mapping";
import { generate, type Options } from "astring";
import type * as js from "estree";
import type { NamedStretch } from "../../runtime/public/run.ts";
import type { SourceFile } from "../diagnostics/index.ts";
import type { Origin } from "../lower/context.ts";
import { AS_BEFORE, generator, NOWHERE } from "./generator.ts";

export interface Emitted {
  readonly code: string;
  readonly map: EncodedSourceMap & { readonly x_lspc_functions: readonly NamedStretch[][] };
}

/** Receives astring's mappings. Of several at one place the last, the innermost node's, is kept. */
class MapWriter {
  readonly map = new GenMapping();
  private pending: { line: number; column: number; original: js.Position } | undefined;
  private latest = NOWHERE;

  addMapping({
    generated: { line, column },
    original,
  }: {
    generated: js.Position;
    original: js.Position;
  }): void {
    if (this.pending?.line !== line || this.pending.column !== column) this.flush();
    this.pending = { line, column, original: original === AS_BEFORE ? this.latest : original };
    if (original !== NOWHERE) this.latest = this.pending.original;
  }

  flush(): void {
    if (!this.pending) return;
    const { line, column, original } = this.pending;
    if (original === NOWHERE) addSegment(this.map, line - 1, column);
    else
      addSegment(this.map, line - 1, column, (original as Origin).file, original.line - 1, original.column);
    this.pending = undefined;
  }
}

/** The main file is the first source. */
export function emit(
  program: js.Program,
  sources: readonly SourceFile[],
  functions: readonly NamedStretch[][],
): Emitted {
  const writer = new MapWriter();
  for (const source of sources) setSourceContent(writer.map, source.path, source.text);
  const code = generate(program, { generator, sourceMap: writer as unknown as Options["sourceMap"] });
  writer.flush();
  const map = toEncodedMap(writer.map);
  // Node reads a last segment that has no source as if it had one, unless a separator follows.
  return { code, map: { ...map, mappings: `${map.mappings};`, x_lspc_functions: functions } };
}
