import type { Session } from "../../core/subsolver.ts";
import type { LinearSolver } from "./highs.ts";
import type { Solutions } from "./solutions.ts";
import type { Stage } from "./stage.ts";

const RADII = [4, 64, 1024, 16_384];

/**
 * HiGHS misses solutions among ints in the millions. In a box around the relaxation's optimum they are small once
 * they count from its corner, and the best solution of a program with wide ints usually lies there. A box proves nothing.
 */
export function searchBoxes(
  stage: Stage,
  session: Session,
  solutions: Solutions,
  solver: LinearSolver,
): void {
  const { whole, objective, proofs, ceilings } = stage;
  const { columnLower, columnUpper, isInteger } = whole.program;
  const request = () => ({
    objective,
    gap: proofs.gap,
    seconds: Math.min(stage.treeSeconds, session.secondsLeft),
    onProgress: () => solutions.attend(),
  });
  const widest = isInteger.reduce(
    (width, isInt, column) => (isInt ? Math.max(width, columnUpper[column] - columnLower[column]) : width),
    0,
  );
  const radii = RADII.filter((radius) => 2 * radius < widest);
  if (radii.length === 0) return;
  const { values: centre, bound } = solver.solve({ ...request(), program: whole.program, isRelaxed: true });
  proofs.bound(bound);
  if (!centre) return;
  for (const radius of radii) {
    const program = {
      ...whole.program,
      columnLower: columnLower.map((lower, column) =>
        isInteger[column] ? Math.max(lower, Math.round(centre[column]) - radius) : lower,
      ),
      columnUpper: columnUpper.map((upper, column) =>
        isInteger[column] ? Math.min(upper, Math.round(centre[column]) + radius) : upper,
      ),
    };
    const { status, values } = solver.solve({ ...request(), program, cutoff: proofs.cost - proofs.gap });
    if (values) solutions.adopt(whole, values, session.bestAssignment(), ceilings);
    if (status === "stopped") return;
  }
}
