import type { Cardinalities } from "./cardinalities.ts";
import type { MoveContext } from "./move.ts";

const TAKEN = -2;

/** Gives each cardinality the ones that it lacks, where the other rows need them most. O(entries). */
export function fillCardinalities({ network, random }: MoveContext, table: Cardinalities): void {
  const { firstEntry, rows, least, most } = table;
  const counts = table.ones.slice();

  /** Negative when some row is full. The noise spreads the ones in proportion to the needs. */
  function appealOf(cell: number): number {
    let need = 1e-3;
    for (let entry = firstEntry[cell]; entry < firstEntry[cell + 1]; entry++) {
      const row = rows[entry];
      if (counts[row] >= most[row]) return -random.next();
      need += Math.max(0, least[row] - counts[row]);
    }
    return need / random.exponential();
  }

  const order = random.shuffle(Array.from(counts.keys())).sort((a, b) => least[a] - least[b]);
  for (const row of order) {
    if (counts[row] >= least[row]) continue;
    const cells = table.cellsOf(row);
    const appeals = new Float64Array(cells.length);
    for (let at = 0; at < cells.length; at++)
      appeals[at] = network.values[cells[at]] === 1 ? TAKEN : appealOf(cells[at]);
    const lacking = Math.min(cells.length, Math.ceil(least[row] - counts[row]));
    const threshold =
      lacking === 1
        ? appeals.reduce((a, b) => Math.max(a, b))
        : appeals.slice().sort()[cells.length - lacking];
    for (let at = 0; at < cells.length; at++) {
      if (appeals[at] < threshold || appeals[at] === TAKEN) continue;
      network.set(cells[at], 1);
      for (let entry = firstEntry[cells[at]]; entry < firstEntry[cells[at] + 1]; entry++)
        counts[rows[entry]]++;
    }
  }
}
