import { exactInt, isInt } from "./numbers.ts";
import { type Int, type Value, WholeFloat } from "./value.ts";

/** `1`, `1.0` and `true` are one key, kept as the int. */
export function normalKey(key: Value): Value {
  if (typeof key === "number") return exactInt(key) ?? key;
  if (typeof key === "boolean") return Number(key);
  return key instanceof WholeFloat ? key.value + 0 : key;
}

/** Numbers ascending, then strings ascending, then the other keys as they came. */
export function sortKeys(keys: readonly Value[]): Value[] {
  const numbers: (number | bigint)[] = [];
  const strings: string[] = [];
  const others: Value[] = [];
  for (const key of keys) {
    if (typeof key === "string") strings.push(key);
    else if (typeof key === "bigint" || (typeof key === "number" && !Number.isNaN(key))) numbers.push(key);
    else others.push(key);
  }
  const sorted: Value[] = numbers.sort((left, right) => (left < right ? -1 : 1));
  return sorted.concat(strings.sort(), others);
}

/** The entries of a map that its dense part does not hold. */
export class HashPart {
  /** Each key's place among the values. So `m[k] += 1` and a test before a store hash the key only once. */
  private readonly places = new Map<Value, number>();
  private readonly values: Value[] = [];
  private readonly freePlaces: number[] = [];
  private lastKey: Value = undefined;
  private lastPlace: number | undefined = undefined;
  private highest: Int | undefined = undefined;
  private highestWasDeleted = false;

  get size(): number {
    return this.places.size;
  }

  keys(): Iterable<Value> {
    return this.places.keys();
  }

  get(key: Value): Value {
    const place = this.placeOf(key);
    return place === undefined ? undefined : this.values[place];
  }

  /** Says whether the key is new. */
  set(key: Value, value: Value): boolean {
    const place = this.placeOf(key);
    if (place === undefined) this.insert(key, value);
    else this.values[place] = value;
    return place === undefined;
  }

  /** Says whether the key was there. */
  delete(key: Value): boolean {
    const place = this.placeOf(key);
    if (place === undefined) return false;
    this.places.delete(key);
    this.values[place] = undefined;
    this.freePlaces.push(place);
    this.lastPlace = undefined;
    if (key === this.highest) this.highestWasDeleted = true;
    return true;
  }

  highestInt(): Int | undefined {
    if (this.highestWasDeleted) {
      this.highestWasDeleted = false;
      this.highest = undefined;
      for (const key of this.keys()) this.consider(key);
    }
    return this.highest;
  }

  private placeOf(key: Value): number | undefined {
    if (key !== this.lastKey) {
      this.lastKey = key;
      this.lastPlace = this.places.get(key);
    }
    return this.lastPlace;
  }

  private insert(key: Value, value: Value): void {
    const place = this.freePlaces.pop() ?? this.values.length;
    this.places.set(key, place);
    this.values[place] = value;
    this.lastPlace = place;
    if (typeof key !== "string") this.consider(key);
  }

  private consider(key: Value): void {
    if (isInt(key) && (this.highest === undefined || (key as Int) > this.highest)) this.highest = key as Int;
  }
}
