import { spend } from "../core/interruption.ts";
import { Op } from "../core/op.ts";
import {
  arrayOf,
  dimensionsOf,
  isCollection,
  isIntegral,
  isNumeric,
  Kind,
  kindOf,
  type Type,
} from "../core/types.ts";
import {
  type Callable,
  elementsOf,
  type Interval,
  isInterval,
  isUndefined,
  type Sequence,
  type Value,
} from "../core/value.ts";
import { holdsIntervals, intervalContains, overlap } from "./intervals.ts";
import {
  commonType,
  expect,
  expectAll,
  isGroup,
  isIntervalType,
  isIterable,
  isVector,
  MANY,
  OperandError,
  type Operator,
} from "./operator.ts";

const isIntGroup = (type: Type): boolean =>
  isCollection(type) || (isVector(type) && isIntegral(kindOf(type)));

export const isCollectionArray = (type: Type): boolean => isCollection(arrayOf(type, -1));

function positionOf(sequence: Value, item: Value): number {
  const { length } = sequence as Sequence;
  for (let position = 0; position < length; position++) {
    if ((sequence as Sequence)[position] === item) return position;
  }
  return -1;
}

function setOf(items: Value[]): Value {
  const distinct = new Set<number>();
  for (const item of items) {
    if (isUndefined(item)) return Number.NaN;
    spend(1);
    distinct.add(item as number);
  }
  return [...distinct].sort((a, b) => {
    spend(1);
    return a - b;
  });
}

/** An operator on how often the items of a domain, whose size is the payload, occur in some collections. */
function coverage(name: string, type: Type, result: (repeated: number, missing: number) => number): Operator {
  return {
    name,
    arity: [1, MANY],
    type: (types) => {
      expectAll(types, isCollection, "lists or sets");
      commonType(types);
      return type;
    },
    evaluate: (collections, domainSize) => {
      const items = collections.flatMap(elementsOf);
      const different = new Set(items).size;
      return result(items.length - different, domainSize - different);
    },
  };
}

function find(collections: Sequence, item: Value): number {
  for (let index = 0; index < collections.length; index++) {
    if (isUndefined(collections[index])) return Number.NaN;
    if (positionOf(collections[index], item) >= 0) return index;
  }
  return -1;
}

function intersection(operands: readonly Value[]): Value {
  const [a, b] = operands;
  if (operands.length === 1 || isInterval(a)) return overlap(operands);
  const inB = new Set(elementsOf(b));
  return inB.has(Number.NaN)
    ? Number.NaN
    : setOf(elementsOf(a).filter((item) => isUndefined(item) || inB.has(item)));
}

export const collections = {
  [Op.Count]: {
    name: "count",
    arity: [1, 1],
    type: ([container]) => {
      expect(container, isIterable, "a collection, an array or an interval");
      return Kind.Int;
    },
    evaluate: ([container]) =>
      isInterval(container) ? Math.max(0, container.end - container.start) : (container as Sequence).length,
  },
  [Op.IndexOf]: {
    name: "indexOf",
    arity: [2, 2],
    type: ([list, item]) => {
      expect(list, (type) => type === Kind.List, "a list");
      expect(item, isIntegral, "an int to look for");
      return Kind.Int;
    },
    evaluate: ([list, item]) => positionOf(list, item),
  },
  [Op.Contains]: {
    name: "contains",
    arity: [2, 2],
    type: ([container, item]) => {
      if (isIntervalType(container)) {
        expect(item, (type) => isIntegral(type) || isIntervalType(type), "an int or an interval to look for");
      } else {
        expect(container, isGroup, "a collection, an interval, or an array of numbers or of collections");
        expect(item, isVector(container) ? isNumeric : isIntegral, "an int to look for");
      }
      return Kind.Bool;
    },
    evaluate: ([container, item]) =>
      isInterval(container)
        ? intervalContains(container, item as number | Interval)
        : Number(positionOf(container, item) >= 0),
  },
  [Op.Disjoint]: coverage("disjoint", Kind.Bool, (repeated) => Number(repeated === 0)),
  [Op.Cover]: coverage("cover", Kind.Bool, (_, missing) => Number(missing === 0)),
  [Op.Partition]: coverage("partition", Kind.Bool, (repeated, missing) => Number(repeated + missing === 0)),
  [Op.Repeated]: coverage("repeated", Kind.Int, (repeated) => repeated),
  [Op.Missing]: coverage("missing", Kind.Int, (_, missing) => missing),
  [Op.Find]: {
    name: "find",
    arity: [2, 2],
    type: ([array, item]) => {
      expect(array, isCollectionArray, "an array of lists or sets");
      expect(item, isIntegral, "an int to look for");
      return Kind.Int;
    },
    evaluate: ([array, item]) => find(array as Sequence, item),
  },
  [Op.Distinct]: {
    name: "distinct",
    arity: [1, 2],
    type: ([elements, image]) => {
      if (image === undefined) expect(elements, isIntGroup, "a collection or an array of ints");
      else {
        expect(
          elements,
          (type) => isIterable(type) && dimensionsOf(type) <= 1,
          "a collection, an array or an interval",
        );
        expect(image, isIntegral, "a function that gives ints");
      }
      return Kind.Set;
    },
    evaluate: ([elements, image]) =>
      setOf(
        image === undefined ? elementsOf(elements) : elementsOf(elements).map((x) => (image as Callable)(x)),
      ),
  },
  [Op.Intersection]: {
    name: "intersection",
    arity: [1, MANY],
    type: (types) => {
      if (types.every(isIntervalType) || (types.length === 1 && holdsIntervals(types[0])))
        return Kind.Interval;
      expectAll(types, isIntGroup, "only intervals, or two collections or arrays of ints");
      if (types.length !== 2) throw new OperandError(`needs exactly 2 collections, not ${types.length}`);
      return Kind.Set;
    },
    evaluate: intersection,
  },
  [Op.Union]: {
    name: "union",
    arity: [0, MANY],
    type: (types) => {
      expectAll(types, isIntGroup, "collections or arrays of ints");
      return Kind.Set;
    },
    evaluate: (groups) => setOf(groups.flatMap(elementsOf)),
  },
} satisfies Partial<Record<Op, Operator>>;
