import {
  arrayOf,
  describeType,
  dimensionsOf,
  type Interval,
  isCollection,
  isNumeric,
  isUndefined,
  isVoid,
  Kind,
  type Sequence as ModelSequence,
  type Type as ModelType,
  type Value as ModelValue,
} from "../../model/index.ts";
import { expectInt } from "../core/arguments.ts";
import { catalogue } from "../core/catalogue.ts";
import { fail, LspError } from "../core/errors.ts";
import { Sequence, sequenceMethods } from "../core/list-view.ts";
import { NativeObject, nativeType, type Type } from "../core/native-object.ts";
import { exactInt, float } from "../core/numbers.ts";
import { Range } from "../core/range.ts";
import type { Value } from "../core/value.ts";

/** A value of the model as the program sees it. An undefined number is `nan`, so that output can go on. */
export function fromModel(value: ModelValue, type: ModelType): Value {
  if (type === Kind.Float) return float(value as number);
  if (isNumeric(type)) return exactInt(value as number) ?? (value as number);
  if (isCollection(type)) return new CollectionValue(() => value);
  if (dimensionsOf(type) > 0) return new ArrayValue(value, arrayOf(type, -1));
  if (isUndefined(value)) fail("undefined-value", `This expression, ${describeType(type)},`);
  if (type === Kind.Interval) return new IntervalValue(value as Interval);
  return fail("invalid-model", "A function has no value of its own.", "Read the value of a call to it.");
}

interface CollectionEditor {
  clear(): void;
  add(item: number): void;
}

/** The items of a list or a set. The view of an expression follows the solution, and edits it. */
export class CollectionValue extends Sequence {
  private readonly read: () => ModelValue;
  private readonly editor: CollectionEditor | undefined;

  constructor(read: () => ModelValue, editor?: CollectionEditor) {
    super();
    this.read = read;
    this.editor = editor;
  }

  get type(): Type {
    return collectionType;
  }

  get size(): number {
    return this.items().length;
  }

  at(position: number): Value {
    return this.items()[position];
  }

  override elements(): number[] {
    return Array.from(this.items());
  }

  get isUndefined(): boolean {
    return isUndefined(this.read());
  }

  edit(change: (editor: CollectionEditor) => void): undefined {
    if (this.editor === undefined) fail("read-only", "a collection that is not the value of a decision");
    change(this.editor);
  }

  private items(): ArrayLike<number> {
    const value = this.read();
    return isUndefined(value) ? fail("undefined-value", "This collection") : (value as ArrayLike<number>);
  }
}

const collectionType: Type = nativeType<CollectionValue>("HxCollection", {
  methods: {
    ...sequenceMethods,
    contains: [1, 1, (self, [item]) => self.elements().includes(expectInt(item, "contains"))],
    isUndefined: [0, 0, (self) => self.isUndefined],
    add: [1, 1, (self, [item]) => self.edit((editor) => editor.add(expectInt(item, "add")))],
    clear: [0, 0, (self) => self.edit((editor) => editor.clear())],
  },
});

/** The elements of an array, as they were when it was read. */
export class ArrayValue extends Sequence {
  private readonly value: ModelValue;
  private readonly elementType: ModelType;

  constructor(value: ModelValue, elementType: ModelType) {
    super();
    this.value = value;
    this.elementType = elementType;
  }

  get isUndefined(): boolean {
    return isUndefined(this.value);
  }

  get raw(): ModelSequence {
    return this.isUndefined ? fail("undefined-value", "This array") : (this.value as ModelSequence);
  }

  get type(): Type {
    return arrayType;
  }

  get size(): number {
    return this.raw.length;
  }

  at(position: number): Value {
    return fromModel(this.raw[position], this.elementType);
  }
}

/** Unless the program catches it, it makes the call undefined and the search goes on. */
export class UndefinedArgument extends LspError {
  constructor(position: number) {
    const { message, hint } = catalogue["undefined-value"](`Argument ${position}`);
    super("undefined-value", message, hint);
  }
}

/** The values that an external function receives in its one parameter. */
export class ArgumentValues extends Sequence {
  readonly raw: ModelSequence;
  private readonly typeAt: (position: number) => ModelType;

  constructor(raw: ModelSequence, typeAt: (position: number) => ModelType) {
    super();
    this.raw = raw;
    this.typeAt = typeAt;
  }

  get type(): Type {
    return argumentsType;
  }

  get size(): number {
    return this.raw.length;
  }

  at(position: number): Value {
    const value = this.raw[position];
    if (isUndefined(value)) throw new UndefinedArgument(position);
    return fromModel(value, this.typeAt(position));
  }
}

const isUndefinedAt = (values: ArrayValue | ArgumentValues, key: Value): boolean =>
  isUndefined(values.raw[values.position(key)]);

const arrayType: Type = nativeType<ArrayValue>("HxArray", {
  methods: {
    ...sequenceMethods,
    isUndefined: [
      0,
      1,
      (self, args) => (args.length === 0 ? self.isUndefined : isUndefinedAt(self, args[0])),
    ],
  },
});

const argumentsType: Type = nativeType<ArgumentValues>("HxExternalArgumentValues", {
  methods: { ...sequenceMethods, isUndefined: [1, 1, (self, [key]) => isUndefinedAt(self, key)] },
});

export class IntervalValue extends NativeObject {
  readonly interval: Interval;

  constructor(interval: Interval) {
    super();
    this.interval = interval;
  }

  get type(): Type {
    return intervalType;
  }

  get range(): Range {
    return new Range(this.interval.start, this.interval.end);
  }

  bound(which: keyof Interval): number {
    if (isVoid(this.interval)) fail("undefined-value", `The ${which} of a void interval`);
    return this.interval[which] + 0;
  }

  contains(point: number): boolean {
    return this.interval.start <= point && point < this.interval.end;
  }

  override elements(): Iterable<Value> {
    return this.range.elements();
  }

  override text(): string {
    return isVoid(this.interval) ? "void" : this.range.text();
  }
}

const intervalType: Type = nativeType<IntervalValue>("HxInterval", {
  fields: {
    start: { get: (self) => self.bound("start") },
    end: { get: (self) => self.bound("end") },
  },
  methods: {
    getStart: [0, 0, (self) => self.bound("start")],
    getEnd: [0, 0, (self) => self.bound("end")],
    count: [0, 0, (self) => self.range.size],
    contains: [1, 1, (self, [point]) => self.contains(expectInt(point, "contains"))],
    isVoid: [0, 0, (self) => isVoid(self.interval)],
    isDegenerate: [0, 0, ({ interval }) => interval.start === interval.end],
    toString: [0, 0, (self: IntervalValue) => self.text()] as const,
  },
});
