/**
 * Stands in for `solver/index.ts` in the program's thread. The solver is most of the runtime, so it is
 * a piece of its own, which loads at the first search and borrows this thread's model and host.
 */
import * as pieces from "../host/pieces.ts";
import * as model from "../model/index.ts";
import type * as Solver from "../solver/index.ts";

export * from "../solver/core/settings.ts";

let solver: typeof Solver | undefined;

function loaded(): typeof Solver {
  const lent = { "host/pieces.ts": pieces, "model/index.ts": model };
  solver ??= pieces.evaluatePiece(pieces.currentPieces(), "solver.cjs", lent) as typeof Solver;
  return solver;
}

export const solve: typeof Solver.solve = (...args) => loaded().solve(...args);
export const accountOf: typeof Solver.accountOf = (...args) => loaded().accountOf(...args);
export const exportModel: typeof Solver.exportModel = (...args) => loaded().exportModel(...args);
export const findConflict: typeof Solver.findConflict = (...args) => loaded().findConflict(...args);
