import { uniformBigInt } from "pure-rand/distribution/uniformBigInt";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import {
  classMembers,
  expectNumber,
  fail,
  float,
  fromBigInt,
  type Int,
  intOf,
  NativeObject,
  nativeFunction,
  nativeModule,
  nativeType,
  type Type,
  type Value,
  wrongArgument,
} from "../values/index.ts";

type Twister = ReturnType<typeof mersenne>;

/** Keeps apart generators that are made within one millisecond. */
let clockSeedsTaken = 0;

function exactIntArgument(value: Value, name: string): Int {
  return intOf(value) ?? wrongArgument(name, "an int", value);
}

function twisterFor(seed: Value, name: string): Twister {
  const bits = BigInt(
    seed === undefined ? 1000 * Date.now() + clockSeedsTaken++ : exactIntArgument(seed, name),
  );
  // The twister takes 32 bits. A plain xor of the halves would give -1 the sequence of 0.
  return mersenne(Number(BigInt.asIntN(32, bits ^ ((bits >> 32n) * 0x9e3779b1n))));
}

class Random extends NativeObject {
  constructor(private twister: Twister) {
    super();
  }

  get type(): Type {
    return randomType;
  }

  init(seed: Value): undefined {
    this.twister = twisterFor(seed, "init");
  }

  next(included: Int, excluded: Int): Int {
    if (included === excluded)
      fail("argument-value", "next", "the bounds are equal, so there is nothing to draw");
    if (typeof included === "number" && typeof excluded === "number") {
      return included < excluded
        ? uniformInt(this.twister, included, excluded - 1)
        : uniformInt(this.twister, excluded + 1, included);
    }
    const [from, to] = [BigInt(included), BigInt(excluded)];
    return fromBigInt(
      from < to ? uniformBigInt(this.twister, from, to - 1n) : uniformBigInt(this.twister, to + 1n, from),
    );
  }

  uniform(included: number, excluded: number): number {
    if (!Number.isFinite(excluded - included))
      fail("argument-value", "nextUniform", "the range must be finite");
    const drawn = included + this.fraction() * (excluded - included);
    // Rounding can land on the excluded bound.
    return drawn === excluded ? included : drawn;
  }

  /** Box and Muller's transform. */
  normal(mean: number, deviation: number): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.fraction()));
    return mean + deviation * radius * Math.cos(2 * Math.PI * this.fraction());
  }

  /** In [0, 1), from 52 random bits. */
  private fraction(): number {
    return ((this.twister.next() >>> 6) * 2 ** 26 + (this.twister.next() >>> 6)) / 2 ** 52;
  }
}

function normalParameters([mean = 0, deviation = 1]: Value[], name: string): [number, number] {
  const sigma = expectNumber(deviation, name);
  if (!(sigma >= 0)) fail("argument-value", name, "the standard deviation cannot be negative");
  return [expectNumber(mean, name), sigma];
}

function nextLogNormal(random: Random, args: Value[]): Value {
  const [mean, deviation] = normalParameters(args, "nextLogNormal");
  if (deviation === 0) fail("argument-value", "nextLogNormal", "the standard deviation must be positive");
  return float(Math.exp(random.normal(mean, deviation)));
}

function next(random: Random, args: Value[]): Value {
  const [first, second] = args.map((bound) => exactIntArgument(bound, "next"));
  return args.length === 1 ? random.next(0, first) : random.next(first, second);
}

function nextUniform(random: Random, args: Value[]): Value {
  const [first = 1, second] = args.map((bound) => expectNumber(bound, "nextUniform"));
  return float(args.length < 2 ? random.uniform(0, first) : random.uniform(first, second));
}

const randomType: Type = nativeType<Random>("Random", {
  methods: {
    init: [0, 1, (self, [seed]) => self.init(seed)],
    next: [1, 2, next],
    nextUniform: [0, 2, nextUniform],
    nextNormal: [0, 2, (self, args) => float(self.normal(...normalParameters(args, "nextNormal")))],
    nextLogNormal: [0, 2, nextLogNormal],
  },
});

export const randomModule = nativeModule("random", {
  ...classMembers(Random),
  create: nativeFunction("random.create", 0, 1, ([seed]) => new Random(twisterFor(seed, "random.create"))),
});
