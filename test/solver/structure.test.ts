import { expect, test } from "@jest/globals";
import { Evaluator, Op } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { MIXED, NONE, soleDependencies } from "../../runtime/solver/structure/expressions/dependencies.ts";
import { compileFormula } from "../../runtime/solver/structure/expressions/formula.ts";
import { familiesOf } from "../../runtime/solver/structure/families.ts";
import { runSource } from "../support/run.ts";
import { upTo } from "./support/assignments.ts";
import { problemOf } from "./support/problems.ts";

const presolved = (body) => problemOf(() => runSource(`function model() { ${body} }`));

const sharing = (rules, kind = "list") =>
  presolved(`c[k in 0...4] <- ${kind}(3); three <- array(c[0], c[1], c[2]); ${rules}
    minimize sum[k in 0...4](sum(c[k], i => i * k + 1));`);

const eachItem = (comparison) =>
  `for [i in 0...3] constraint sum[k in 0...3](contains(c[k], i)) ${comparison};`;
const APART = "constraint disjoint(c[0], c[1], c[2]);";

/** The rules, each family as its size and its required items, and how many constraints the families leave. */
const CASES = [
  ["", "1:000 1:000 1:000 1:000", 0],
  ["constraint partition(c[2], c[0], c[1]);", "3:111 1:000", 0],
  [APART, "3:000 1:000", 0],
  [`${APART} constraint cover(c[0], c[1], c[2]);`, "3:111 1:000", 0],
  [eachItem("== 1"), "3:111 1:000", 0],
  [eachItem("<= 1"), "3:000 1:000", 0],
  [eachItem("<= 2"), "1:000 1:000 1:000 1:000", 3],
  [`${APART} constraint find(three, 1) != -1;`, "3:010 1:000", 0],
  [`${APART} constraint find(three, 2) >= 0;`, "3:001 1:000", 0],
  [`${APART} constraint find(three, 0) > -1;`, "3:100 1:000", 0],
  [`${APART} constraint find(three, 1) != 0;`, "3:000 1:000", 1],
  [`${APART} constraint or[k in 0...3](contains(c[k], 0));`, "3:100 1:000", 0],
  [`${APART} constraint contains(c[1], 2);`, "3:001 1:000", 1],
  [`constraint partition(c[0], c[1]); ${APART}`, "3:111 1:000", 1],
  [`constraint disjoint(c[2], c[3]); ${APART}`, "3:000 1:000", 1],
  ["constraint cover(c[0], c[1]);", "1:000 1:000 1:000 1:000", 1],
  ["constraint partition(c[0], c[1]); constraint disjoint(c[2], c[3]);", "2:111 2:000", 0],
];

test.each(["list", "set"].flatMap((kind) => CASES.map((each) => [kind, ...each])))(
  "the families of %ss under `%s`",
  (kind, rules, expected, left) => {
    const problem = sharing(rules, kind);
    const families = familiesOf(problem);
    const held = families.flatMap(({ constraints }) => [...constraints]);
    expect(families.map((each) => `${each.collections.length}:${each.isRequired.join("")}`).join(" ")).toBe(
      expected,
    );
    expect(problem.constraints.length - held.length).toBe(left);

    const random = new Random(1);
    const evaluator = new Evaluator(problem.graph);
    for (let trial = 0; trial < 30; trial++) {
      for (const { collections, isRequired } of families) {
        const places = upTo(3).map((item) => random.below(collections.length + 1 - isRequired[item]));
        for (const [index, collection] of collections.entries())
          evaluator.assign(
            collection,
            upTo(3).filter((item) => places[item] === index),
          );
      }
      expect(held.filter((constraint) => evaluator.valueOf(constraint) !== 1)).toEqual([]);
    }
  },
);

test("a permutation is a family by itself, with every item required", () => {
  const families = familiesOf(presolved("p <- list(3); constraint count(p) == 3; minimize p[0];"));
  expect(families.map(({ isRequired }) => [...isRequired])).toEqual([[1, 1, 1]]);
});

const ofTwoInts = (expression) =>
  presolved(`x <- int(-1, 3); y <- int(0, 2); t <- array({{1, 5, 2}, {7, 3, 9}, {4, 8, 6}}); ${expression}`);

test.each([
  "minimize t[x][y] + 2 * x;",
  "minimize x > y ? t[y][y] : max(x * y, 1) % 2;",
  "minimize array(x, y, 4)[y] / (x + 0.5);",
  "e <- x; for [k in 0...60] e <- max(e, y) - min(e, k % 3); minimize e;",
])("a formula agrees with the reference evaluator on `%s`", (expression) => {
  const { graph, decisions, objectives } = ofTwoInts(expression);
  const formula = compileFormula(graph, objectives[0], decisions);
  const evaluator = new Evaluator(graph);
  for (const values of [-1, 0, 1, 2, 3].flatMap((x) => upTo(3).map((y) => [x, y]))) {
    for (const [index, decision] of decisions.entries()) evaluator.assign(decision, values[index]);
    expect(formula(values)).toBe(evaluator.valueOf(objectives[0]) + 0);
  }
  expect(compileFormula(graph, objectives[0], decisions.slice(1))).toBeUndefined();
});

test("a node is labelled with the one decision under it", () => {
  const { graph, decisions, objectives } = ofTwoInts("minimize x * x; minimize x * y;");
  const labels = soleDependencies(graph, (node) => (graph.isDecision(node) ? node : undefined));
  const constant = upTo(graph.size).find((node) => graph.op(node) === Op.Constant);
  expect([...objectives, constant].map((node) => labels[node])).toEqual([decisions[0], MIXED, NONE]);
});
