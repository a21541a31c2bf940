import { NONE } from "../expressions/dependencies.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import type { Distance, Precedence } from "./scheduling.ts";
import type { Pair } from "./separations.ts";

type ImpliedPrecedence = Precedence & { readonly isExact: boolean };

export const isOneWay = ({ cases }: Pair): boolean =>
  cases.length > 0 &&
  (cases.every(({ backward }) => backward === Infinity) ||
    cases.every(({ forward }) => forward === Infinity));

/**
 * The precedence that a one-way pair implies, if it keeps the two in order in all modes.
 * It is exact if one lag serves for all of them.
 */
function precedenceOf(pair: Pair): ImpliedPrecedence | undefined {
  const isForward = pair.cases.every(({ backward }) => backward === Infinity);
  const [before, after]: Activity[] = isForward ? [pair.first, pair.second] : [pair.second, pair.first];
  const cases = casesLeft(pair);
  if (cases?.length !== before.presentModes.length * after.presentModes.length) return undefined;
  const gaps = cases.map((each) => (isForward ? each.forward : each.backward));
  const lags = cases.map((each, k) => gaps[k] - (isForward ? each.first : each.second).duration);
  const isSteady = (values: number[]): boolean => values.every((value) => value === values[0]);
  const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));
  // A maximum lag lets `after` start first, which no order of the tasks can express.
  if (least(gaps) < 0) return undefined;
  const isExact = isSteady(lags) || isSteady(gaps);
  const isFromEnd = isExact ? isSteady(lags) && (lags[0] >= 0 || !isSteady(gaps)) : least(lags) >= 0;
  return { before: before.task, after: after.task, lag: least(isFromEnd ? lags : gaps), isFromEnd, isExact };
}

/** The cases whose modes still exist. Undefined if one restricts a task that is left out. */
function casesLeft(pair: Pair): Pair["cases"] | undefined {
  const cases = pair.cases.filter(
    ({ first, second }) => pair.first.modes.includes(first) && pair.second.modes.includes(second),
  );
  return cases.some(({ first, second }) => first.isAbsent || second.isAbsent) ? undefined : cases;
}

/** Any pair, as a table over the modes of its tasks. */
export function distanceOf(pair: Pair): Distance | undefined {
  const cases = casesLeft(pair);
  if (!cases || pair.first.task === NONE || pair.second.task === NONE) return undefined;
  const [rows, columns] = [pair.first.presentModes, pair.second.presentModes];
  const forward = Array<number>(rows.length * columns.length).fill(-Infinity);
  const backward = forward.slice();
  for (const each of cases) {
    const entry = rows.indexOf(each.first) * columns.length + columns.indexOf(each.second);
    forward[entry] = each.forward;
    backward[entry] = each.backward;
  }
  return { first: pair.first.task, second: pair.second.task, forward, backward };
}

/** The least time from the start of a mode to that of another activity, where the one must precede the other. */
export function leastGaps(
  pairs: readonly Pair[],
): (mode: ActivityMode, next: Activity) => number | undefined {
  let gaps: Map<ActivityMode, Map<Activity, number>> | undefined;
  const index = (): NonNullable<typeof gaps> => {
    const found: NonNullable<typeof gaps> = new Map();
    for (const pair of pairs) {
      if (!isOneWay(pair) || pair.cases.length < pair.first.modes.length * pair.second.modes.length) continue;
      const own = new Map<ActivityMode, [next: Activity, gap: number]>();
      for (const { first, second, forward, backward } of pair.cases) {
        const [before, after] = backward === Infinity ? [first, second] : [second, first];
        own.set(before, [after.activity, Math.min(forward, backward, own.get(before)?.[1] ?? Infinity)]);
      }
      for (const [mode, [next, gap]] of own) {
        const known = found.get(mode) ?? new Map<Activity, number>();
        found.set(mode, known.set(next, Math.max(gap, known.get(next) ?? -Infinity)));
      }
    }
    return found;
  };
  return (mode, next) => {
    gaps ??= index();
    return gaps.get(mode)?.get(next);
  };
}

/** The precedences among the pairs, less those that would close a cycle. */
export function findPrecedences(pairs: readonly Pair[], taskCount: number): Map<Pair, ImpliedPrecedence> {
  const found = new Map<Pair, ImpliedPrecedence>();
  const leaving: Pair[][] = Array.from({ length: taskCount }, () => []);
  for (const pair of pairs) {
    const precedence = precedenceOf(pair);
    if (!precedence) continue;
    found.set(pair, precedence);
    leaving[precedence.before].push(pair);
  }
  const isSeen = new Uint8Array(taskCount);
  const isOnPath = new Uint8Array(taskCount);
  for (let root = 0; root < taskCount; root++) {
    const path = isSeen[root] ? [] : [root];
    while (path.length > 0) {
      const task = path[path.length - 1];
      isSeen[task] = isOnPath[task] = 1;
      const pair = leaving[task].pop();
      if (!pair) {
        isOnPath[task] = 0;
        path.pop();
        continue;
      }
      const { after } = found.get(pair) as Precedence;
      if (isOnPath[after]) found.delete(pair);
      else if (!isSeen[after]) path.push(after);
    }
  }
  return found;
}
