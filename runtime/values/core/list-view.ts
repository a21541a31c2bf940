import { wrongArgument } from "./arguments.ts";
import { fail } from "./errors.ts";
import { type NativeMethod, NativeObject, nativeType, type Type } from "./native-object.ts";
import { wholeNumberOf } from "./numbers.ts";
import { toText, typeName } from "./text.ts";
import type { Value } from "./value.ts";

/** Values at the positions from 0, which can be counted, indexed and walked. */
export abstract class Sequence extends NativeObject {
  abstract get size(): number;
  /** The value at a position that is known to exist. */
  abstract at(position: number): Value;

  position(key: Value): number {
    const position = wholeNumberOf(key) ?? wrongArgument("[]", "an int", key);
    if (position < 0 || position >= this.size) {
      fail("index-out-of-range", String(position), typeName(this), this.size);
    }
    return position;
  }

  override index(key: Value): Value {
    return this.at(this.position(key));
  }

  override elements(): Value[] {
    return Array.from({ length: this.size }, (_, position) => this.at(position));
  }

  override text(): string {
    return `{${this.elements().map(toText).join(", ")}}`;
  }
}

export const sequenceMethods: Record<string, NativeMethod<Sequence>> = {
  count: [0, 0, (self) => self.size],
  get: [1, 1, (self, [key]) => self.index(key)],
};

const viewTypes = new Map<string, Type>();

/** A live, read-only view of something that the library owns. */
export class ListView extends Sequence {
  private readonly name: string;
  private readonly count: () => number;
  private readonly read: (position: number) => Value;

  constructor(name: string, count: () => number, read: (position: number) => Value) {
    super();
    this.name = name;
    this.count = count;
    this.read = read;
  }

  get type(): Type {
    const type = viewTypes.get(this.name) ?? nativeType(this.name, { methods: sequenceMethods });
    viewTypes.set(this.name, type);
    return type;
  }

  get size(): number {
    return this.count();
  }

  at(position: number): Value {
    return this.read(position);
  }
}
