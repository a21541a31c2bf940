import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { withScratchFolder } from "./process.ts";
import { seededBelow } from "./random.ts";
import { type Budget, solve } from "./solve.ts";
import { formatCount, startTable } from "./table.ts";

interface Options extends Budget {
  readonly vertices: number;
}

const EDGES_PER_VERTEX = 3;

/** A max-cut file whose mean degree does not depend on its size. The same for every call. */
function sparseGraph(vertices: number): string {
  const below = seededBelow();
  const edges = Array.from({ length: EDGES_PER_VERTEX * vertices }, (_, edge) => {
    const tail = edge % vertices;
    const head = (tail + 1 + below(vertices - 1)) % vertices;
    return `${tail + 1} ${head + 1} ${1 + below(9)}\n`;
  });
  return `${vertices} ${edges.length}\n${edges.join("")}`;
}

/** A move touches as many edges in both graphs, so its cost should hardly grow. */
export function benchmarkScaling(options: Options): void {
  const printRow = startTable({ vertices: 9, "moves/s": 11, "peak MB": 7 });
  const [small, large] = [options.vertices, 10 * options.vertices].map((vertices) =>
    withScratchFolder((scratch) => {
      const graph = join(scratch, "graph.txt");
      writeFileSync(graph, sparseGraph(vertices));
      const run = solve("examples/maxcut/maxcut.lsp", graph, 1, options, scratch);
      printRow([vertices, run.iterationsPerSecond, run.peakMegabytes].map(formatCount));
      return run.iterationsPerSecond;
    }),
  );
  console.log(
    `\nTen times the vertices keep ${formatCount((100 * large) / small)}% of the moves per second.`,
  );
}
