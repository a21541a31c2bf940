/** Finds the values of single groups that can be updated as items come and go. */
import type { Node } from "../../../model/index.ts";
import type { GroupReader, ItemSum, PairSum } from "./reader.ts";
import { readSpread, type Spread } from "./spread.ts";

export type Aggregate = (ItemSum | PairSum | Spread) & { readonly node: Node };

/** The outermost aggregates under some roots, and whether the roots also read the groups in other ways. */
export function findAggregates(
  reader: GroupReader,
  roots: readonly Node[],
): { aggregates: Aggregate[]; readsItems: boolean } {
  const { graph, partition } = reader;
  const isRead = new Uint8Array(graph.size);
  for (const root of roots) isRead[root] = 1;
  const aggregates: Aggregate[] = [];
  for (let node = graph.size - 1; node >= 0; node--) {
    if (!isRead[node]) continue;
    const found =
      graph.scopes[node] === 0 && (reader.itemSum(node) ?? reader.pairSum(node) ?? readSpread(reader, node));
    if (found) aggregates.push({ ...found, node });
    else for (const operand of graph.operands(node)) isRead[operand] = 1;
  }
  return { aggregates, readsItems: partition.groups.some((group) => isRead[group]) };
}
