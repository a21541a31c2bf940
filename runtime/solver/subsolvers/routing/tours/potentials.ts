import { spend } from "../../../core/interruption.ts";
import { type Circuit, entryOf } from "./circuit.ts";

const PIVOTS = 8;

/**
 * Asymmetry often comes from a potential, such as height, which makes every item's nearest lie downhill. Node
 * penalties cancel it. They are set only if they even out most pairs of near items, which `order` has side by side.
 */
export function setPotentialPenalties(circuit: Circuit, order: Int32Array): void {
  const { size, leaving, entering } = circuit;
  const climb = (from: number, to: number): number =>
    from === to ? 0 : (entryOf(circuit, from, to) - entryOf(circuit, to, from)) / 2;
  const heights = new Float64Array(size).map((_, item) => {
    spend(PIVOTS);
    let total = 0;
    // The last two items may be the start and the end of a path.
    for (let pivot = 0; pivot < PIVOTS; pivot++)
      total += climb(Math.floor((pivot * (size - 2)) / PIVOTS), item);
    return total / PIVOTS;
  });
  let evened = 0;
  for (let position = 1; position < size; position++) {
    const [from, to] = [order[position - 1], order[position]];
    const plain = climb(from, to);
    if (2 * Math.abs(plain + heights[from] - heights[to]) <= Math.abs(plain)) evened++;
  }
  if (2 * evened < size) return;
  leaving.set(heights);
  entering.set(heights.map((height) => -height));
}
