import { cpSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { lspc } from "../support/command.ts";
import { Scratch } from "../support/scratch.ts";

const scratch = new Scratch();
afterAll(() => scratch.remove());
cpSync(fileURLToPath(new URL("cases", import.meta.url)), scratch.folder, { recursive: true });

const run = (name) => lspc(["run", name], { cwd: scratch.folder });

test.each(readdirSync(scratch.folder).filter((name) => name !== "data"))("%s", (name) => {
  const stated = (label) => new RegExp(`^// ${label}: (.*)`, "m").exec(scratch.read(name))?.[1];
  const { stdout, stderr, status } = run(name);
  const code = stated("expect error");
  expect([stdout.trim(), status]).toEqual([stated("expect") ?? "", code ? 1 : 0]);
  const logged = code ? `error[${code}]` : stated("log has");
  expect(stderr).toEqual(logged ? expect.stringContaining(logged) : "");
});

test("xlsx-shared-formula.hxm keeps the formulas that it does not touch", () => {
  run("xlsx-shared-formula.hxm");
  const sheet = strFromU8(unzipSync(readFileSync(scratch.path("saved.xlsx")))["xl/worksheets/sheet1.xml"]);
  expect(sheet.match(/<f.*?<\/f>/g)).toEqual(
    [2, 3].map((r) => `<f>_xlfn.CONCAT("Q1",A${r},'FY24'!A${r})</f>`),
  );
});
