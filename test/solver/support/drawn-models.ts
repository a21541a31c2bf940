import { runSource } from "../../support/run.ts";
import { solutionOf } from "./timetables.ts";

/** The unsolved solution of a model whose data come from `draw(count)`. */
export const drawnModel = (body, seed = 1) =>
  solutionOf(() =>
    runSource(`
    function draw(count) { state = (state * 48271) % 2147483647; return state % count; }
    function model() { state = ${seed} * 7919 + 13; ${body} }`),
  );
