// Holds the imports under the current folder to .dependency-cruiser.js, and finds circles of folders.
// dependency-cruiser's own folder rule misses those that pass through a subfolder.
import { cruise } from "dependency-cruiser";
import config from "./.dependency-cruiser.js";

const ROOTS = ["grammar", "runtime", "src"];

/** The two sides of an import where their paths part. A folder's own files count as one more subfolder. */
function partingFolders(from, to) {
  const paths = [from, to].map((file) => [...file.split("/").slice(0, -1), "*"]);
  const depth = paths[0].findIndex((name, index) => name !== paths[1][index]);
  return depth < 0 ? undefined : paths.map((path) => path.slice(0, depth + 1).join("/"));
}

/** For each folder, the folders that it imports, each with one import as evidence. */
function folderGraph(modules) {
  const graph = new Map();
  for (const { source, dependencies } of modules) {
    for (const { resolved } of dependencies) {
      const [from, to] = partingFolders(source, resolved) ?? [];
      if (from) graph.set(from, (graph.get(from) ?? new Map()).set(to, `${source} -> ${resolved}`));
    }
  }
  return graph;
}

function folderCircles(graph) {
  const circles = [];
  const visited = new Set();
  const visit = (folder, trail) => {
    const start = trail.findIndex((step) => step.folder === folder);
    if (start >= 0) circles.push(trail.slice(start).map((step) => step.evidence));
    if (visited.has(folder)) return;
    visited.add(folder);
    for (const [next, evidence] of graph.get(folder) ?? []) visit(next, [...trail, { folder, evidence }]);
  };
  for (const folder of graph.keys()) visit(folder, []);
  return circles;
}

const { output } = await cruise(ROOTS, { ...config.options, validate: true, ruleSet: config });
const faults = [
  ...output.summary.violations.map(({ rule, from, to }) => `${rule.name}: ${from} -> ${to}`),
  ...folderCircles(folderGraph(output.modules)).map((circle) => `no circle of folders: ${circle.join(", ")}`),
];
for (const fault of faults) console.error(`Broken rule, ${fault}`);
if (faults.length > 0) process.exitCode = 1;
