import { withoutEndMark } from "../../host/encoding.ts";
import { readText } from "../../host/files.ts";
import {
  type Callable,
  expectString,
  LspMap,
  nativeFunction,
  type Value,
  wrongArgument,
} from "../../values/index.ts";
import { charsetArgument } from "../streams/charset.ts";
import { StreamReader } from "../streams/io.ts";
import { fail } from "./catalogue.ts";

/** Text to be parsed, and where it came from. */
export class Source {
  /** With every kind of line end as a line feed. */
  readonly text: string;

  constructor(
    text: string,
    private readonly origin: string,
    private readonly firstLine = 1,
  ) {
    const unmarked = withoutEndMark(text.startsWith("\ufeff") ? text.slice(1) : text);
    this.text = unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
    if (text.includes("\0")) {
      const hint = "A spreadsheet needs the xlsx module. If this is UTF-16, name its charset.";
      fail("data-format", origin, "this is not text, since it holds zero bytes", hint);
    }
  }

  /** How a message names a line of the text, counted from 1. */
  place(line: number): string {
    return `${this.origin}, line ${this.firstLine + line - 1}`;
  }
}

export type SourceParser = (source: Source, options: Value, callee: string) => Value;

/** Tells apart the `[charset][, options]` that may follow a path. */
export function charsetAndOptions(
  args: Value[],
  callee: string,
): [charset: string | undefined, options: Value] {
  if (args.length === 1 && args[0] instanceof LspMap) return [undefined, args[0]];
  return [charsetArgument(args[0], callee), args[1]];
}

/** The `[options]` that may follow a stream, whose charset was settled when it was opened. */
export function streamOptions(args: Value[], callee: string): Value {
  return args.length > 1 ? wrongArgument(callee, "only a map of options after a stream", args[0]) : args[0];
}

/** Declares `name(path[, charset][, options])` and `name(reader[, options])`. */
export function fileParser(name: string, parse: SourceParser): Callable {
  return nativeFunction(name, 1, 3, ([file, ...rest]) => {
    if (file instanceof StreamReader) {
      const firstLine = file.currentLine();
      return parse(new Source(file.readRest(), `'${file.name}'`, firstLine), streamOptions(rest, name), name);
    }
    if (typeof file !== "string") return wrongArgument(name, "a path or a StreamReader", file);
    const [charset, options] = charsetAndOptions(rest, name);
    return parse(new Source(readText(file, charset), `'${file}'`), options, name);
  });
}

/** Declares `name(text[, options])`. */
export function textParser(name: string, parse: SourceParser): Callable {
  return nativeFunction(name, 1, 2, ([text, options]) =>
    parse(new Source(expectString(text, name), `The text given to ${name}`), options, name),
  );
}
