import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { COMMAND, lspc, node } from "../support/command.ts";
import { HOSTILE, QUICK, SHOP, TIMES } from "../support/report-models.ts";
import { textOf, textsOf } from "../support/report-page.ts";
import { Scratch } from "../support/scratch.ts";

const scratch = new Scratch();
const here = { cwd: scratch.folder };
scratch.write("shop.lsp", SHOP);
scratch.write("times.lsp", TIMES);
afterAll(() => scratch.remove());

function expectShopReport(page) {
  expect(textOf(page, "h1")).toBe("shop.lsp");
  expect(textOf(page, "figures")).toMatch(
    /^minimize makespan 10 .* 6 intervals, 1 optional interval, 2 lists/,
  );
  expect(textOf(page, "subsolvers")).toMatch(/scheduling .*6 tasks on 2 machines/);
  expect(page).toMatch(/aria-label="makespan: from \d+ at .* to 10 at/);
  expect(textsOf(page, "row").slice(0, 2)).toEqual([
    expect.stringMatching(/^queue\[0\]( \d,0){3}$/),
    expect.stringMatching(/^queue\[1\]( \d,1){3}$/),
  ]);
  expect(page).toMatch(/<li data-from="s0-18">[^\n]*?\$minimize\(makespan/);
  expect(textOf(page, "s1-1")).toBe("function duration(j, m) {");
}

test("run writes a report that needs nothing else, in a new folder", () => {
  expect(lspc(["shop.lsp", ...QUICK, "--report", "new/shop.html"], here)).toMatchObject({
    status: 0,
    stderr: "",
  });
  const page = scratch.read("new/shop.html");
  expectShopReport(page);
  expect(page).toContain(`content="default-src 'none';`);
  expect(page).not.toMatch(/ src=|href="[^#]|url\(|@import/);
  expect(readdirSync(scratch.path("new"))).toEqual(["shop.html"]);
});

test.each([[[]], [["--standalone"]]])(
  "a program built with %j writes it too, but not over itself",
  (flags) => {
    const elsewhere = { cwd: scratch.path(`built${flags}`) };
    lspc(["build", "shop.lsp", "-o", `built${flags}/shop.js`, ...flags], here);
    expect(node(["shop.js", ...QUICK, "--report=shop.html"], elsewhere).status).toBe(0);
    expectShopReport(scratch.read(`built${flags}/shop.html`));
    for (const path of ["shop.js", "../shop.lsp"])
      expect(node(["shop.js", "--report", path], elsewhere).status).toBe(2);
  },
);

test("a built program without its map still reports", () => {
  lspc(["build", "shop.lsp", "-o", "bare/shop.js"], here);
  rmSync(scratch.path("bare/shop.js.map"));
  expect(node(["bare/shop.js", ...QUICK, "--report", "bare.html"], here).status).toBe(0);
  expect(textsOf(scratch.read("bare.html"), "section").at(-1)).toMatch(/The source is missing.*\$minimize/);
});

test("a failing output() still leaves the report, where users' text is text", () => {
  scratch.write("hostile.lsp", HOSTILE);
  expect(lspc(["hostile.lsp", "--time-limit", "0", "--report", "hostile.html"], here).status).toBe(1);
  const page = scratch.read("hostile.html");
  expect(textOf(page, "alert")).toContain("failed at hostile.lsp:13:5");
  expect(page.match(/<\/script>|<img|<!--|" onclick/g)).toEqual(["</script>"]);
});

test("Ctrl-C leaves the report of the best solution", async () => {
  scratch.write(
    "endless.lsp",
    `function model() { x <- float(0, 1); f <- doubleExternalFunction(v => v); minimize f(x); }
     function param() { lsTimeBetweenDisplays = 0.05; }
     function display() { print("."); }`,
  );
  const child = spawn(process.execPath, [COMMAND, "endless.lsp", "--report", "endless.html"], here);
  child.stdout.once("data", () => child.kill("SIGINT"));
  expect(await once(child, "close")).toEqual([0, null]);
  expect(textOf(scratch.read("endless.html"), "header")).toMatch(/ FEASIBLE .*stopped early/);
});

test("a program that solves nothing says so, and keeps the old file", () => {
  scratch.write("idle.lsp", "function main() {}");
  scratch.write("idle.html", "old");
  expect(lspc(["idle.lsp", "--report", "idle.html"], here)).toMatchObject({
    status: 0,
    stderr: "lspc: The program solved nothing, so 'idle.html' was not written.\n",
  });
  expect(scratch.read("idle.html")).toBe("old");
});

describe("a bad path is told before the program starts", () => {
  scratch.write("loud.lsp", `function main() { println("started"); }`);
  scratch.write("folder/file", "");
  symlinkSync("loud.lsp", scratch.path("link.html"));

  test.each([
    [["--report", "folder"], 1, "it is a folder"],
    [["--json", "folder/file/out.json"], 1, "part of the path is not a folder"],
    [["--report", "link.html"], 2, "names a source file"],
    [["--report", "out", "--json", "./out"], 2, "both name"],
  ])("%j", (options, status, message) => {
    expect(lspc(["loud.lsp", ...options], here)).toEqual({
      status,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
    expect(existsSync(scratch.path("out"))).toBe(false);
  });
});

test("a huge model gives an abridged page", () => {
  scratch.write(
    "huge.lsp",
    `function model() {
       x[i in 0...400][j in 0...400] <- int(0, 9);
       y[i in 0...50000] <- interval(0, 9);
       for [each in y] constraint length(each) > 0;
       minimize 0;
     }`,
  );
  expect(lspc(["huge.lsp", "--time-limit", "0", "--report", "huge.html"], here).status).toBe(0);
  expect(statSync(scratch.path("huge.html")).size).toBeLessThan(2e6);
  const page = scratch.read("huge.html");
  for (const part of ["100 of 400 columns", "5,000 of 50,000 values", "5,000 of 50,000 intervals"])
    expect(page).toContain(`Abridged: the first ${part}.`);
});
