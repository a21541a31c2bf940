/** Divides variables into rows, so that most rules lie within one row. */

const MOST_PARTITIONS_TRIED = 40;
const LEAST_ROW_LENGTH = 4;
/** What a scope with one cell in each of its rows is worth, beside one inside a row. */
const CROSSING_WORTH = 0.7;
/** Just enough to prefer shorter rows among equals. */
const LENGTH_AVERSION = 0.03;

/** Ascending variables. */
export type Scope = readonly number[];

/**
 * Joins the variables of each scope, from the narrowest scope up, and keeps the stage at which most scopes lie along
 * a row or across the rows. Narrow means created close together, or few variables, or, for a
 * grid created column by column, a long stride.
 * Gives up to one division for each meaning, the better first. A division has a row for each variable.
 */
export function findRows(count: number, scopes: readonly Scope[]): Int32Array[] {
  const widths = [
    (scope: Scope): number => scope[scope.length - 1] - scope[0],
    (scope: Scope): number => scope.length,
    (scope: Scope): number => scope[0] - scope[1],
  ];
  const candidates: [roots: Int32Array, merit: number][] = [];
  for (const widthOf of widths) {
    let best: Int32Array | undefined;
    let bestMerit = 0;
    const parent = Int32Array.from({ length: count }, (_, variable) => variable);
    const size = new Int32Array(count).fill(1);
    const rootOf = (variable: number): number => {
      let root = variable;
      for (; parent[root] !== root; root = parent[root]) parent[root] = parent[parent[root]];
      return root;
    };
    const sorted = scopes.slice().sort((a, b) => widthOf(a) - widthOf(b));
    let longest = 1;
    let hasJoined = false;
    for (let index = 0, tried = 0; index < sorted.length && tried < MOST_PARTITIONS_TRIED; index++) {
      const root = rootOf(sorted[index][0]);
      for (const variable of sorted[index]) {
        const other = rootOf(variable);
        if (other === root) continue;
        parent[other] = root;
        size[root] += size[other];
        hasJoined = true;
      }
      longest = Math.max(longest, size[root]);
      if (2 * longest > count) break;
      if (!hasJoined || (index + 1 < sorted.length && widthOf(sorted[index + 1]) === widthOf(sorted[index])))
        continue;
      hasJoined = false;
      tried++;
      const roots = parent.map((_, variable) => rootOf(variable));
      const merit = meritOf(roots, size, scopes) / longest ** LENGTH_AVERSION;
      if (merit > bestMerit) [best, bestMerit] = [roots, merit];
    }
    if (best) candidates.push([best, bestMerit]);
  }
  const divisions = candidates
    .sort(([, a], [, b]) => b - a)
    .map(([roots]) => {
      const numbers = new Map([...new Set(roots)].map((root, row) => [root, row]));
      return roots.map((root) => numbers.get(root) as number);
    });
  return [...new Map(divisions.map((rows) => [rows.join(), rows])).values()];
}

/** 0 unless half of the variables are in rows of some length. */
function meritOf(roots: Int32Array, size: Int32Array, scopes: readonly Scope[]): number {
  if (2 * roots.filter((root) => size[root] >= LEAST_ROW_LENGTH).length < roots.length) return 0;
  const seenIn = new Int32Array(roots.length).fill(-1);
  return scopes.reduce((merit, scope, index) => {
    let rows = 0;
    for (const variable of scope) {
      if (seenIn[roots[variable]] !== index) rows++;
      seenIn[roots[variable]] = index;
    }
    return merit + (rows === 1 ? 1 : rows === scope.length ? CROSSING_WORTH : 0);
  }, 0);
}
