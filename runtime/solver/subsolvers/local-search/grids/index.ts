import { counted } from "../../../core/number-text.ts";
import type { Subsolver } from "../../../core/subsolver.ts";
import { recogniseGrid } from "../../../structure/grids/index.ts";
import { GridSearch } from "./search.ts";

const LEADING_SHARE = 30;
const MODEST_SHARE = 2;
/** With fewer rules than this for each cell, single moves do as well as whole rows. */
const MANY_RULES = 0.3;

/** Rebuilds the rows of a grid by dynamic programming, at prices that bring the rows to agree. */
export const gridsSubsolver: Subsolver = {
  name: "grids",
  plan(problem) {
    const grid = recogniseGrid(problem);
    if (!grid) return undefined;
    const rules = grid.rows.reduce((total, { rules, costs }) => total + rules.length + costs.length, 0);
    const hasManyRules = rules >= MANY_RULES * grid.reader.variables.count;
    let search: GridSearch | undefined;
    return {
      structure: `${counted(grid.rows.length, "row")} with ${counted(rules, "rule")} along them, and ${counted(grid.tallies.tallies.length, "count")} across them`,
      share: () => (hasManyRules && !search?.isLosing ? LEADING_SHARE : MODEST_SHARE),
      start(session) {
        search = new GridSearch(grid, session);
        return search;
      },
    };
  },
  refusal: () => ({
    reason:
      "the decisions are not rows of booleans or small ints, with rules along each row and counts across the rows",
  }),
};
