import type { Activity } from "./activities.ts";
import type { Precedence } from "./scheduling.ts";
import type { Pair } from "./separations.ts";

export const isOneWay = ({ cases }: Pair): boolean =>
  cases.length > 0 &&
  (cases.every(({ backward }) => backward === Infinity) ||
    cases.every(({ forward }) => forward === Infinity));

/** The precedence that a one-way pair states, if one lag serves for all modes. */
function precedenceOf(pair: Pair): Precedence | undefined {
  const isForward = pair.cases[0].backward === Infinity;
  const [before, after]: Activity[] = isForward ? [pair.first, pair.second] : [pair.second, pair.first];
  const cases = pair.cases.filter(
    ({ first, second }) => pair.first.modes.includes(first) && pair.second.modes.includes(second),
  );
  if (cases.some(({ first, second }) => first.isAbsent || second.isAbsent)) return undefined;
  if (cases.length !== before.presentModes.length * after.presentModes.length) return undefined;
  const gaps = cases.map((each) => (isForward ? each.forward : each.backward));
  const lags = cases.map((each, k) => gaps[k] - (isForward ? each.first : each.second).duration);
  const isSteady = (values: number[]): boolean => values.every((value) => value === values[0]);
  const isFromEnd = isSteady(lags) && (lags[0] >= 0 || !isSteady(gaps));
  // A maximum lag lets `after` start first, which no order of the tasks can express.
  if ((!isFromEnd && !isSteady(gaps)) || gaps.some((gap) => gap < 0)) return undefined;
  return { before: before.task, after: after.task, lag: isFromEnd ? lags[0] : gaps[0], isFromEnd };
}

/** The precedences among the pairs, less those that would close a cycle. */
export function findPrecedences(pairs: readonly Pair[], taskCount: number): Map<Pair, Precedence> {
  const found = new Map<Pair, Precedence>();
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
