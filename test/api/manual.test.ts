import { readFileSync } from "node:fs";
import { join } from "node:path";
import { lspc } from "../support/command.ts";
import { expected } from "../support/expectations.ts";
import { Project, ROOT } from "../support/host.ts";

const page = readFileSync(join(ROOT, "docs/api.md"), "utf8");
const blocksOf = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, text]) => text);

const project = new Project();
afterAll(() => project.remove());

beforeAll(() => {
  for (const source of blocksOf("lsp")) project.write(/^\/\/ file: (\S+)/.exec(source)[1], source);
  for (const command of blocksOf("sh"))
    expect(lspc(command.trim().split(" ").slice(1), { cwd: project.folder }).status).toBe(0);
});

test.each(blocksOf("js"))("example %# of the library's page prints what it says", async (script) => {
  const stdout = `${expected(script).output.join("\n")}\n`;
  expect(await project.host(script)).toEqual({ stdout, stderr: "", status: 0 });
});
