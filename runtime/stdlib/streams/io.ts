import { readInputLines, readText } from "../../host/files.ts";
import { openOutput, stderr, stdout } from "../../host/output.ts";
import {
  type Callable,
  classMembers,
  expectString,
  nativeFunction,
  nativeModule,
  type Value,
} from "../../values/index.ts";
import { charsetArgument } from "./charset.ts";
import { StreamReader } from "./reader.ts";
import { StreamWriter } from "./writer.ts";

export { StreamReader, StreamWriter };

export const standardInput = new StreamReader("standard input", "", readInputLines);
export const standardOutput = new StreamWriter("standard output", stdout, true);

function opener(name: string, open: (path: string, charset: string | undefined) => Value): Callable {
  return nativeFunction(name, 1, 2, ([path, charset]) =>
    open(expectString(path, name), charsetArgument(charset, name)),
  );
}

export const openers = {
  openRead: opener("openRead", (path, charset) => new StreamReader(path, readText(path, charset))),
  openWrite: opener("openWrite", (path, charset) => new StreamWriter(path, openOutput(path, { charset }))),
  openAppend: opener(
    "openAppend",
    (path, charset) => new StreamWriter(path, openOutput(path, { charset, append: true })),
  ),
};

export const ioModule = nativeModule("io", {
  ...openers,
  ...classMembers(StreamReader, StreamWriter),
  stdin: standardInput,
  stdout: standardOutput,
  stderr: new StreamWriter("standard error", stderr, true),
});
