import { createHash } from "node:crypto";
import { basename, dirname, extname, isAbsolute, join, relative, sep } from "node:path";
import { version } from "../../package.json";
import { CHILD, CLIENT } from "../../runtime/embed/protocol.ts";
import {
  ASSETS,
  BOOT,
  cacheOfPiece,
  checkWritable,
  currentPieces,
  destinationOf,
  INLINE_MAP,
  MAP_COMMENT,
  PACKAGES,
  packPiece,
  pieceOfPackage,
  readBytes,
  writeFileAtomically,
} from "../../runtime/public/run.ts";
import type { Compiled } from "../compile.ts";
import { programOf, shiftedMap } from "../program-function.ts";
import { endingBesideRuntime, moduleFormOf, standaloneEnding } from "./endings.ts";
import { refuseToOverwriteSource } from "./sources.ts";

type Files = [path: string, content: string | Buffer][];

const LICENCES = "LICENSES.txt";
const DECLARATIONS = "run.d.ts";
const LAUNCHER = "launcher.cjs";
const CACHED = ["program-thread.cjs", "solver.cjs", "solver-thread.cjs"];
const CACHES = CACHED.map(cacheOfPiece);
const PIECES = [
  BOOT,
  CLIENT,
  CHILD,
  "report.cjs",
  ...CACHED,
  ...CACHES,
  ...PACKAGES.map(pieceOfPackage),
  ...Object.values(ASSETS),
];

const readPiece = (name: string): Buffer => readBytes(join(currentPieces().path, name));

/** One line of heading and the line that opens the function make the prologue. */
function builtText(compiled: Compiled, ending: string, mapUrl: string): string {
  const heading = `// Built by lspc ${version}. Run it with: node FILE.js [name=value ...]`;
  return `${heading}\n${programOf(compiled).text}\n\n${ending}\n${MAP_COMMENT}${mapUrl}\n`;
}

/** Errors name the sources as `run` does, while debuggers look for them from the map's folder. */
function mapText(compiled: Compiled, output: string): string {
  const way = isAbsolute(compiled.map.sources[0] ?? "") ? "" : relative(dirname(output), ".");
  const sourceRoot = way === "" ? undefined : `${way.replaceAll(sep, "/")}/`;
  return JSON.stringify({ ...shiftedMap(compiled), file: basename(output), sourceRoot });
}

/** Named by its code, so that a later build into the same folder cannot break an earlier one. */
function runtimeFolderFor(runtime: ReadonlyMap<string, Buffer>): string {
  const hash = createHash("sha256");
  for (const [name, content] of runtime) if (!CACHES.includes(name)) hash.update(content);
  return `lspc-runtime-${version}-${hash.digest("hex").slice(0, 10)}`;
}

function besideRuntime(compiled: Compiled, output: string): Files {
  const runtime = new Map([...PIECES, LAUNCHER, LICENCES].map((name) => [name, readPiece(name)]));
  const folder = runtimeFolderFor(runtime);
  const ending = endingBesideRuntime(`./${folder}/${LAUNCHER}`, moduleFormOf(output));
  return [
    ...[...runtime].map(([name, content]): Files[0] => [join(dirname(output), folder, name), content]),
    [`${output}.map`, mapText(compiled, output)],
    [output, builtText(compiled, ending, encodeURIComponent(`${basename(output)}.map`))],
  ];
}

function standalone(compiled: Compiled, output: string): Files {
  const ending = [
    standaloneEnding(readPiece(LAUNCHER).toString(), moduleFormOf(output)),
    readPiece(LICENCES).toString().replace(/^/gm, "// "),
    PIECES.map((name) => packPiece(name, readPiece(name))).join(""),
  ].join("\n");
  const mapUrl = INLINE_MAP + Buffer.from(mapText(compiled, output)).toString("base64");
  return [[output, builtText(compiled, ending, mapUrl)]];
}

function declarations(output: string): Files {
  const form = moduleFormOf(output);
  if (!form) return [];
  const run = "export declare function run(options?: RunOptions): Promise<RunResult>;";
  const path = output.slice(0, -extname(output).length) + form.declarationExtension;
  return [[path, `// Built by lspc ${version}.\n${run}\n\n${readPiece(DECLARATIONS)}`]];
}

/** The program is written last, so it never exists without what it needs. */
export function build(compiled: Compiled, requested: string, isStandalone: boolean): void {
  refuseToOverwriteSource(requested, compiled);
  // Node looks for the runtime beside the file that a link leads to.
  const output = destinationOf(requested);
  const files = [...declarations(output), ...(isStandalone ? standalone : besideRuntime)(compiled, output)];
  for (const [path] of files) refuseToOverwriteSource(path, compiled);
  checkWritable(output);
  for (const [path, content] of files) writeFileAtomically(path, content);
}
