import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { runFile } from "../../support/run.ts";
import { assemble, bendsOf, FAMILIES, PLAIN } from "./families.ts";

const SEARCH = ["lsIterationLimit=20000", "lsNbThreads=1", "lsSeed=1"];

/** Their lists are interchangeable, and a bend may ask that the first ones are used. */
const USED_FIRST = ["cvrp", "binpacking"];

const scratch = mkdtempSync(join(tmpdir(), "lspc-bent-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Runs the program with a start of our own, and reads its objective and decisions. */
function run(program, args, start = []) {
  const probe = program.replace(/\.lsp$/, "-probe.lsp");
  const source = `${readFileSync(program, "utf8").replace("function output(", "function report(")}
    function param() {
      ${start.map((value, i) => `decisions[${i}].value = ${value};`).join("\n")}
    }
    function output() {
      report();
      println("objective ", objective.value);
      for [d in decisions] {
        if (!d.isCollection()) println("decision ", d.value.start, "...", d.value.end);
        else {
          print("decision {");
          print[item in d.value](item, ",");
          println("}");
        }
      }
    }`;
  writeFileSync(probe, source);
  const { stdout, error } = runFile(probe, args);
  expect(error).toBeUndefined();
  expect(stdout).toMatch(/^Status: (FEASIBLE|OPTIMAL)$/m);
  return {
    objective: Number(stdout.match(/^objective (.*)$/m)[1]),
    decisions: [...stdout.matchAll(/^decision (.*)$/gm)].map(([, value]) => value),
  };
}

describe.each(Object.keys(FAMILIES))("%s", (family) => {
  const program = assemble(family, join(scratch, family));
  let plain: ReturnType<typeof run>;
  beforeAll(() => {
    plain = run(program, [`bend=${PLAIN}`, ...SEARCH]);
    if (USED_FIRST.includes(family)) plain.decisions.sort((a, b) => b.length - a.length);
  });

  test("has four bends or more, and refuses others", () => {
    expect(bendsOf(family).length).toBeGreaterThanOrEqual(4);
    expect(runFile(program, ["bend=other", ...SEARCH]).error.message).toContain("no bend 'other'");
  });

  test.each(bendsOf(family))("bend=%s keeps the plain solution, within 0.01%% of its cost", (bend) => {
    const bent = run(program, [`bend=${bend}`, "lsIterationLimit=0", "lsNbThreads=1"], plain.decisions);
    expect(bent.decisions).toEqual(plain.decisions);
    expect(Math.abs(bent.objective - plain.objective)).toBeLessThanOrEqual(
      1e-4 * Math.max(1, plain.objective),
    );
  });
});
