import { findCharset, UTF_8 } from "../../host/encoding.ts";
import {
  expectString,
  NativeObject,
  nativeFunction,
  nativeModule,
  nativeType,
  type Type,
  type Value,
} from "../../values/index.ts";
import { fail } from "./catalogue.ts";

export class Charset extends NativeObject {
  /** Without a name, the set is detected on reading and is UTF-8 on writing. */
  constructor(readonly name: string | undefined) {
    super();
  }

  get type(): Type {
    return charsetType;
  }

  override text(): string {
    return this.name ?? "default";
  }
}

const charsetType: Type = nativeType<Charset>("Charset", {});

/** One object for each set, so that `==` compares sets. */
const charsets = new Map<string | undefined, Charset>();

function charsetNamed(name: string | undefined): Charset {
  const charset = charsets.get(name) ?? new Charset(name);
  charsets.set(name, charset);
  return charset;
}

function lookup(name: string): Charset {
  return charsetNamed(findCharset(name) ?? fail("unknown-charset", name));
}

/** The name of the set that an optional argument of `callee` asks for, as an object or by name. */
export function charsetArgument(value: Value, callee: string): string | undefined {
  if (value === undefined) return undefined;
  return (value instanceof Charset ? value : lookup(expectString(value, callee))).name;
}

export const charsetModule = nativeModule("charset", {
  default: nativeFunction("charset.default", 0, 0, () => charsetNamed(undefined)),
  lookup: nativeFunction("charset.lookup", 1, 1, ([name]) => lookup(expectString(name, "charset.lookup"))),
  ISO_8859_1: charsetNamed("iso-8859-1"),
  UTF_8: charsetNamed(UTF_8),
});
