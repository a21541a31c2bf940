import { runSource } from "../support/run.ts";

/** The status and the objective of a model whose statements start on line 3, and the line of its warning. */
function outcomeOf(statements) {
  const { stdout, stderr, error } = runSource(
    `function model() {
      NONE = 9223372036854775807; x <- int(0, 3); y <- int(0, 3); cost = {NONE, 7, NONE, 5};
      ${statements}
    }
    function output() { println(lsSolution.status, " ", goal.value); }`,
    ["lsIterationLimit=3000", "lsNbThreads=1"],
  );
  expect(error).toBeUndefined();
  const line = /warning: test\.lsp:(\d+):.*2\^53/.exec(stdout + stderr)?.[1];
  return [stdout.trim().split("\n").at(-1), line && Number(line)];
}

test.each([
  ["goal <- cost[x] + cost[y]; minimize goal;", "OPTIMAL 10"],
  ["goal <- sum(0...2, i => cost[(x + i * y) % 4]); constraint y > 0; minimize goal;", "OPTIMAL 12"],
  ["goal <- cost[x]; constraint goal < NONE; maximize goal;", "OPTIMAL 7"],
  ["goal <- cost[x]; constraint !(goal >= NONE); maximize goal;", "OPTIMAL 7"],
  ["goal <- cost[x]; maximize goal;", "OPTIMAL 9223372036854775807"],
  ["goal <- x + y; constraint cost[x] + cost[y] <= 13; minimize goal;", "OPTIMAL 4"],
  ["goal <- min(x > 1 ? y : NONE, 2) - x; minimize goal;", "OPTIMAL -3"],
  ["z <- int(0, NONE); constraint z <= 9; goal <- z - x; maximize goal;", "OPTIMAL 9"],
])("%s is proved without a warning", (statements, result) => {
  expect(outcomeOf(statements)).toEqual([result, undefined]);
});

test.each([
  ["goal <- x;\nconstraint (x + 9007199254740992) % 2 == 1;\nminimize goal;", 4],
  ["goal <- x + NONE - NONE;\n\nmaximize goal;", 5],
  ["goal <- cost[x] + y;\nmaximize goal;", 4],
  ["goal <- x;\nconstraint cost[x] == NONE - 1;\nminimize goal;", 4],
  ["goal <- prod(0...9, i => 99 + x) % 2;\nmaximize goal;", 4],
  ["goal <- array(0...9, (i, before) => before * 1000 + x, 1)[8] % 2;\nmaximize goal;", 4],
  ["z <- int(0, NONE); goal <- z;\nconstraint z >= 1000000000000000000;\nminimize goal;", 4],
])("%j proves nothing, and warns of line %i", (statements, line) => {
  expect(outcomeOf(statements)).toEqual([expect.stringMatching(/^(IN)?FEASIBLE/), line]);
});
