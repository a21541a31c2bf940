// Builds dist/: the command, the library, and in dist/runtime/ a bundle for each kind of thread, the solver
// and each heavy package. Threads and the solver get V8 code caches.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";
import { noticesFor } from "./build-notices.js";

const root = dirname(fileURLToPath(import.meta.url));
const { resolve } = createRequire(import.meta.url);
const bundledFiles = new Set();

/** A rename is atomic, so a command that starts during a build never reads half a file. */
function install(name, contents) {
  const path = join(root, "dist", name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, contents, { mode: name === "lspc.cjs" ? 0o755 : 0o644 });
  renameSync(`${path}.${process.pid}`, path);
}

async function bundled(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    write: false,
    metafile: true,
    // Only read when the runtime runs from its sources.
    define: { "import.meta.url": "undefined" },
    ...options,
  });
  for (const input of Object.keys(metafile.inputs)) bundledFiles.add(input);
  return outputFiles[0].text;
}

/** Node 20 cannot import TypeScript, so a module of the runtime is translated first. */
async function importSource(module) {
  const code = await bundled(`runtime/${module}`, { format: "esm" });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

/** A plugin that gives every importer of a runtime module the text `contents` in its place. */
function replacing(module, contents) {
  const path = join(root, "runtime", module);
  const filter = new RegExp(module.replace("/", "[\\\\/]"));
  const load = (file) => (file.path === path && !file.suffix ? { contents, loader: "ts" } : undefined);
  return { name: module, setup: (plugin) => plugin.onLoad({ filter }, load) };
}

/** Takes a module's classes and functions from the piece that lends them. Enums stay, to be inlined. */
async function borrowing(module) {
  const isEnum = (value) => value[0] !== undefined && value[value[0]] === 0;
  const names = Object.entries(await importSource(module))
    .filter(([, value]) => value instanceof Object && !isEnum(value))
    .map(([name]) => name);
  const original = `export * from "./${basename(module)}?original";`;
  return replacing(module, `${original} export const { ${names} } = lent["${module}"];`);
}

async function bundle(entry, name, options) {
  install(name, await bundled(entry, options));
}

/** The hash on its first line ties a piece to its cache. ASCII loads without being decoded. */
async function bundleCached(entry, piece, plugins) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const code = (await bundled(entry, { plugins })).replace(/[\u0080-\uffff]/g, escaped);
  install(`runtime/${piece}`, `// ${createHash("sha256").update(code).digest("hex")}\n${code}`);
}

/** One bundle serves `import` and `require`. The declarations are source files, so tsc holds the code to them. */
async function bundleLibrary() {
  const [running, compiling] = ["runtime/embed/api.ts", "src/api/api.ts"].map((path) =>
    readFileSync(join(root, path), "utf8").replace(/^(\/\/|import ).*\s+/gm, ""),
  );
  install("runtime/run.d.ts", running);
  install("index.d.cts", `${compiling}\n${running}`);
  install("index.d.mts", 'export * from "./index.cjs";\n');
  install("index.mjs", 'export { compile, run } from "./index.cjs";\n');
  await Promise.all([
    bundle("src/api/index.ts", "index.cjs"),
    bundle("runtime/embed/client.ts", "runtime/client.cjs"),
    bundle("runtime/embed/child.ts", "runtime/child.cjs"),
  ]);
}

/** The report carries its page's script and styles as text. */
async function bundleReport() {
  const forBrowsers = { platform: "browser", target: "es2022", format: "iife", minify: true };
  const [script, style] = await Promise.all(
    ["main.ts", "style.css"].map((name) => bundled(`runtime/report/page/${name}`, forBrowsers)),
  );
  const define = { PAGE_FILES: JSON.stringify({ script, style }) };
  await bundle("runtime/report/index.ts", "runtime/report.cjs", { minify: true, define });
}

async function installCaches() {
  const rehearsal = await bundled("runtime/threads/rehearsal.ts");
  const pieces = { kind: "folder", path: join(root, "dist/runtime") };
  const rehearse = async (piece, job) => {
    const [cache] = await once(
      new Worker(rehearsal, { eval: true, workerData: { pieces, piece, job } }),
      "message",
    );
    install(`runtime/${piece}.cache`, cache);
  };
  const file = join(root, "runtime/threads/rehearsal.lsp");
  await Promise.all([
    rehearse("command-thread.cjs", [file]),
    rehearse("solver.cjs"),
    rehearse("solver-thread.cjs"),
  ]);
  const program = execFileSync(process.execPath, [join(root, "dist/lspc.cjs"), "emit", file], {
    encoding: "utf8",
  });
  await rehearse("program-thread.cjs", { file, program, args: [] });
}

const { ASSETS, PACKAGES, pieceOfPackage } = await importSource("host/packages.ts");
for (const [specifier, name] of Object.entries(ASSETS))
  install(`runtime/${name}`, readFileSync(resolve(specifier)));

const lazySolver = replacing("solver/index.ts", 'export * from "../threads/lazy-solver.ts";');
const borrowed = await Promise.all(["host/pieces.ts", "model/index.ts"].map(borrowing));
const results = await Promise.allSettled([
  bundle("src/cli/entries/main.ts", "lspc.cjs"),
  bundleCached("src/cli/entries/command-thread.ts", "command-thread.cjs", [lazySolver]),
  bundleLibrary(),
  bundleReport(),
  bundle("runtime/threads/launcher.ts", "runtime/launcher.cjs", { minify: true }),
  bundle("runtime/threads/boot.ts", "runtime/boot.cjs"),
  bundleCached("runtime/threads/program-thread.ts", "program-thread.cjs", [lazySolver]),
  bundleCached("runtime/solver/index.ts", "solver.cjs", borrowed),
  bundleCached("runtime/threads/solver-thread.ts", "solver-thread.cjs"),
  ...PACKAGES.map((name) => bundle(resolve(name), `runtime/${pieceOfPackage(name)}`, { minify: true })),
]);
for (const { status, reason } of results) {
  if (status === "fulfilled") continue;
  // esbuild has already printed its own errors.
  if (!reason.errors) console.error(reason);
  process.exitCode = 1;
}
if (!process.exitCode) {
  install("runtime/LICENSES.txt", noticesFor(root, bundledFiles));
  await installCaches();
}
