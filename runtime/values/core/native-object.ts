import { MemberTable } from "./names.ts";
import type { Callable, Value } from "./value.ts";

export type BinaryOperator = "+" | "-" | "*" | "/" | "%" | "==" | "!=" | "<" | "<=" | ">" | ">=";

/** A value that is neither a number, a string, a map nor a function. Its hooks say which syntax it accepts. */
export abstract class NativeObject {
  abstract get type(): Type;
  /** `object[key]` */
  index?(key: Value): Value;
  /** `object[key] = value` */
  setIndex?(key: Value, value: Value): void;
  /** What `for [v in object]` visits. */
  elements?(): Iterable<Value>;
  /** What `print` and `+` write. */
  text?(): string;
  /** An operator with this object on either side. Nil declines. */
  operate?(operator: BinaryOperator, left: Value, right: Value): Value;
  /** What `object(...)` calls, if anything. */
  callee?(): Callable | undefined;
  /** The start of a `with` block. */
  enter?(): void;
  /** The end of a `with` block, however it is left. */
  leave?(): void;
}

export interface NativeField<Self> {
  get(self: Self): Value;
  set?(self: Self, value: Value): void;
}

export type NativeMethod<Self> = readonly [
  fewestArguments: number,
  mostArguments: number,
  run: (self: Self, args: Value[]) => Value,
];

export interface NativeMembers<Self> {
  fields?: Record<string, NativeField<Self>>;
  methods?: Record<string, NativeMethod<Self>>;
}

/** What `typeof` gives: one object for each type, holding the members that its values offer. */
export class Type extends NativeObject {
  readonly name: string;
  // Maps, so that a member called `constructor` or `__proto__` is as missing as any other.
  readonly fields: MemberTable<NativeField<Value>>;
  readonly methods: MemberTable<NativeMethod<Value>>;

  constructor(name: string, members: NativeMembers<Value> = {}) {
    super();
    this.name = name;
    this.fields = new MemberTable(Object.entries(members.fields ?? {}));
    this.methods = new MemberTable(Object.entries(members.methods ?? {}));
  }

  get type(): Type {
    return typeType;
  }

  override text(): string {
    return this.name;
  }

  /** Whether this is the other type or derives from it. */
  isKindOf(other: Type): boolean {
    return this === other;
  }
}

const typeType: Type = new Type("type");

/** Declares the type of the values `Self`; its members are only ever handed such a value. */
export function nativeType<Self extends Value>(name: string, members: NativeMembers<Self> = {}): Type {
  return new Type(name, members as NativeMembers<Value>);
}
