import { arrayOf, Kind, type Type } from "../../model/index.ts";
import {
  type Callable,
  ExternalFunction,
  expectFunction,
  index,
  nativeFunction,
  openWorkspace,
  strictIndex,
} from "../../values/index.ts";

/** The two rules that changed between versions of the language. A file's extension and pragmas choose. */
export interface Dialect {
  /** A list decision read out of range is undefined, rather than -1. */
  readonly strictLists?: boolean;
  /** An external function of one parameter always receives all values in it, even a single number. */
  readonly packedArguments?: boolean;
}

const EXTERNAL_RESULTS: Readonly<Record<string, Type>> = {
  intExternalFunction: Kind.Int,
  doubleExternalFunction: Kind.Float,
  intArrayExternalFunction: arrayOf(Kind.Int),
  doubleArrayExternalFunction: arrayOf(Kind.Float),
  intBlackBoxFunction: Kind.Int,
  doubleBlackBoxFunction: Kind.Float,
  nativeFunction: Kind.Float,
};

/** The built-in functions that depend on the dialect of the file that names them. */
export function dialectGlobals({ strictLists, packedArguments = false }: Dialect): Record<string, Callable> {
  const read = strictLists ? strictIndex : index;
  const globals: Record<string, Callable> = {
    at: nativeFunction("at", 2, Infinity, (args) => args.reduce((indexed, key) => read(indexed, key))),
  };
  for (const [name, resultType] of Object.entries(EXTERNAL_RESULTS)) {
    globals[name] = nativeFunction(name, 1, 1, ([body]) => {
      const callee = expectFunction(body, name);
      const external = new ExternalFunction(openWorkspace(), callee, resultType, packedArguments);
      // Black-box functions are the older spelling of surrogate modelling.
      external.budget.isModelled = name.endsWith("BlackBoxFunction");
      return external.expression;
    });
  }
  return globals;
}
