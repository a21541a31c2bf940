import { Test, type Watch } from "../../model/index.ts";

/** Statements that lower the variable `length` to the instants for which a test keeps its result. */
export function shorteningCode(watch: Watch, moving: string, other: string, length: string): string[] {
  return steadyCode(watch, moving, other).map(
    (steps) => `{ const steps = ${steps}; if (steps > 0 && steps < ${length}) ${length} = steps; }`,
  );
}

/** The least positive of these expressions is `steadyFor`. A body has too many comparisons for calls to be inlined. */
function steadyCode({ test, slope }: Watch, moving: string, other: string): string[] {
  if (slope === 0) return [];
  if (test === Test.Within || test === Test.Step)
    return [`steadyFor(${test}, ${slope}, ${moving}, ${other})`];
  const offsets = test === Test.Equal ? [0, 1] : [test === Test.Below ? 0 : 1];
  return offsets.map((offset) => {
    const distance = slope > 0 ? `${other} - ${moving} + ${offset}` : `${moving} - ${other} + ${1 - offset}`;
    return Math.abs(slope) === 1 ? distance : `Math.ceil((${distance}) / ${Math.abs(slope)})`;
  });
}
