/** `print` and `println`, and the stream functions that were global before there was an `io` module. */
import { type Callable, nativeFunction, type Value, wrongArgument } from "../../values/index.ts";
import { openers, StreamReader, StreamWriter, standardInput, standardOutput } from "./io.ts";

function printer(name: string, ending: string): Callable {
  return nativeFunction(name, 0, Number.POSITIVE_INFINITY, (values) =>
    values[0] instanceof StreamWriter
      ? values[0].print(values.slice(1), ending)
      : standardOutput.print(values, ending),
  );
}

function reading(name: string, read: (reader: StreamReader) => Value): Callable {
  return nativeFunction(name, 0, 1, (args) => {
    const reader = args.length === 0 ? standardInput : args[0];
    return reader instanceof StreamReader
      ? read(reader)
      : wrongArgument(name, "a file opened for reading", reader);
  });
}

function close([stream]: Value[]): undefined {
  if (stream instanceof StreamReader || stream instanceof StreamWriter) stream.close();
  else wrongArgument("close", "a file", stream);
}

export const streamGlobals: Record<string, Callable> = {
  print: printer("print", ""),
  println: printer("println", "\n"),
  ...openers,
  readInt: reading("readInt", (reader) => reader.readInt()),
  readDouble: reading("readDouble", (reader) => reader.readDouble()),
  readString: reading("readString", (reader) => reader.readString()),
  readln: reading("readln", (reader) => reader.readln()),
  eof: reading("eof", (reader) => reader.eof()),
  close: nativeFunction("close", 1, 1, close),
};
