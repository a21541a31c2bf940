import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { COMMAND, lspc } from "../support/command.ts";
import { Scratch } from "../support/scratch.ts";

const scratch = new Scratch();
afterAll(() => scratch.remove());

const ERASE = "\r\x1b[K";
const GREEN = "\x1b[32m";
const CTRL_C = "\x03";
const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");
const onTerminal = hasScript ? test : test.skip;

/** It never proves its optimum, so only a limit or Ctrl-C ends it. */
const endless = (rest = "") => `
    function model() {
        x <- float(0, 1);
        f <- doubleExternalFunction(v => v + 2);
        f.context.lowerBound = 1;
        minimize f(x);
    }
    function output() { println("ends ", lsSolution.status); }
    ${rest}`;

/** Runs a program on a pseudo-terminal, and presses Ctrl-C once `isTime` holds for what it has shown. */
async function watch(source, { args = "", columns = 100, env = {}, isTime = () => false }) {
  scratch.write("program.lsp", source);
  const command = `stty cols ${columns} -echo; exec "$NODE" "$LSPC" program.lsp ${args}`;
  const plain = { SHELL: "/bin/sh", TERM: "xterm", NO_COLOR: "", FORCE_COLOR: "" };
  const child = spawn("script", ["-qec", command, "/dev/null"], {
    cwd: scratch.folder,
    env: { ...process.env, ...plain, NODE: process.execPath, LSPC: COMMAND, ...env },
    timeout: 30_000,
  });
  let raw = "";
  let isPressed = false;
  child.stdout.on("data", (chunk) => {
    raw += chunk;
    if (isPressed || !isTime(raw)) return;
    isPressed = true;
    child.stdin.write(CTRL_C);
  });
  const [status] = await once(child, "close");
  const lines = raw.split("\r\n").map((line) => line.split(ERASE).map(stripVTControlCharacters));
  return {
    raw,
    status,
    screen: lines.map((line) => line.at(-1)),
    erased: lines.flatMap((line) => line.slice(0, -1)),
  };
}

const hasRedrawn = (raw) => (raw.match(/gap/g) ?? []).length >= 3;

onTerminal(
  "a live line shows the search and leaves no trace, and Ctrl-C keeps the solution",
  async () => {
    const { raw, status, screen, erased } = await watch(endless(), {
      args: "lsTimeBetweenDisplays=0.1",
      isTime: hasRedrawn,
    });
    expect(erased.at(-1)).toMatch(
      /^ +\d+\.\d s {2}objective [\d.]+ \(bound 1, gap [\d.]+%\) {2}[\d,]+ iterations?$/,
    );
    expect(raw).toContain(GREEN);
    expect(screen.filter((line) => !line.startsWith("Subsolver:"))).toEqual([
      expect.stringMatching(/^Model: /),
      "No limit is set. Ctrl-C stops the search and keeps the best solution.",
      expect.stringMatching(/^FEASIBLE after /),
      "ends FEASIBLE",
      "",
    ]);
    expect(status).toBe(0);
  },
  40_000,
);

onTerminal(
  "it fits the width, heeds NO_COLOR, and makes way for the program's text and errors",
  async () => {
    const display = `function display() {
      calls = calls == nil ? 1 : calls + 1;
      if (calls == 1) println("whole line");
      if (calls == 2) print("begun line");
      if (calls == 3) throw "enough";
  }`;
    const { raw, status, screen, erased } = await watch(endless(display), {
      args: "lsTimeBetweenDisplays=0.3",
      columns: 30,
      env: { NO_COLOR: "1" },
    });
    expect(Math.max(...erased.map((line) => line.length))).toBe(27);
    expect(raw.replaceAll(ERASE, "")).not.toContain("\x1b");
    expect(screen).toContain("whole line");
    expect(screen).toContain("begun line");
    expect(screen).toContainEqual(expect.stringMatching(/^program\.lsp:.*enough$/));
    expect(status).toBe(1);
  },
  40_000,
);

onTerminal(
  "a log file gets the periodic lines that the live line stands for",
  async () => {
    const source = `use hexaly; function main() { with (optimizer = hexaly.create()) {
      f <- doubleExternalFunction(v => v); minimize f(float(0, 1));
      optimizer.model.close();
      optimizer.param.logFile = "search.log";
      optimizer.param.timeBetweenDisplays = 0.1;
      // The first display comes before the search.
      displays = 0;
      optimizer.addCallback("DISPLAY", function () { displays += 1; if (displays == 2) optimizer.stop(); });
      optimizer.solve();
  } }`;
    const { raw } = await watch(source, {});
    expect(raw).not.toContain("iterations]");
    expect(scratch.read("search.log")).toContain("iterations]");
  },
  40_000,
);

onTerminal(
  "a dumb terminal gets plain lines",
  async () => {
    const { raw } = await watch(endless(), {
      args: "lsTimeBetweenDisplays=0.1",
      env: { TERM: "dumb" },
      isTime: (shown) => shown.includes("iterations]"),
    });
    expect(raw).toContain("ends FEASIBLE");
    expect(raw).not.toContain("\x1b");
  },
  40_000,
);

test("a pipe gets plain lines, and verbosity 2 adds each subsolver's effort", () => {
  const file = scratch.write("piped.lsp", endless());
  const { stderr } = lspc([file, "lsTimeBetweenDisplays=0.02", "lsVerbosity=2", "--time-limit", "0.5"]);
  expect(stderr).toMatch(/^\[ +0 s, +[\d,]+ iterations\] /m);
  expect(stderr).toMatch(/^Effort: local-search, [\d.]+ s, [\d,]+ iterations?, \d+ improvements?$/m);
  expect(stderr).not.toMatch(/Ctrl-C|\r/);
  expect(stderr).toBe(stripVTControlCharacters(stderr));
});
