import { NativeObject, nativeType, type Type } from "./native-object.ts";
import type { Value } from "./value.ts";

/** The ints from `start` up to but without `end`. */
export class Range extends NativeObject {
  readonly start: number;
  readonly end: number;

  constructor(start: number, end: number) {
    super();
    this.start = start;
    this.end = end;
  }

  get type(): Type {
    return rangeType;
  }

  get size(): number {
    return Math.max(0, this.end - this.start);
  }

  override elements(): Iterable<number> {
    return new Counter(this.start, this.end);
  }

  override text(): string {
    return `${this.start}...${this.end}`;
  }
}

const rangeType: Type = nativeType<Range>("range");

/** A class rather than a generator, which V8 cannot inline into the loop. */
class Counter implements IterableIterator<number> {
  private current: number;
  private readonly end: number;

  constructor(start: number, end: number) {
    this.current = start;
    this.end = end;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<number, Value> {
    const value = this.current++;
    return { done: value >= this.end, value } as IteratorResult<number, Value>;
  }
}
