import { encode } from "../../host/encoding.ts";
import { openOutput } from "../../host/output.ts";
import { nativeFunction, nativeModule, type Value, wrongArgument } from "../../values/index.ts";
import { Options } from "../formats/options.ts";
import { charsetAndOptions, fileParser, type Source, streamOptions, textParser } from "../formats/source.ts";
import { StreamWriter } from "../streams/io.ts";
import { readJson } from "./reader.ts";
import { writeJson } from "./writer.ts";

const WIDEST_INDENT = 100;

function parse(source: Source, options: Value, callee: string): Value {
  // There are no options for reading, so this only refuses those that are given.
  new Options(options, callee, []);
  return readJson(source);
}

function serialize(value: Value, options: Value, callee: string): string {
  return writeJson(value, new Options(options, callee, ["indent"]).int("indent", 0, WIDEST_INDENT) ?? 0);
}

function dump([value, file, ...rest]: Value[]): undefined {
  const name = "json.dump";
  if (file instanceof StreamWriter) {
    file.write(serialize(value, streamOptions(rest, name), name));
    return;
  }
  if (typeof file !== "string") return wrongArgument(name, "a path or a StreamWriter", file);
  const [charset, options] = charsetAndOptions(rest, name);
  // Before the file is opened, so that a value that JSON or the charset cannot hold leaves the old content alone.
  const text = serialize(value, options, name);
  if (charset !== undefined) encode(text, charset);
  const output = openOutput(file, { charset });
  output.write(text);
  output.close();
}

export const jsonModule = nativeModule("json", {
  parse: fileParser("json.parse", parse),
  deserialize: textParser("json.deserialize", parse),
  dump: nativeFunction("json.dump", 2, 4, dump),
  serialize: nativeFunction("json.serialize", 1, 2, ([value, options]) =>
    serialize(value, options, "json.serialize"),
  ),
});
