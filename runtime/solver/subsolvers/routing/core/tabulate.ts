import { checkpoint } from "../../../core/interruption.ts";
import type { ArcFunction, PairTable } from "../../../structure/routing/routing.ts";

export function tabulate(arcs: ArcFunction, size: number): PairTable {
  const values = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    checkpoint();
    for (let to = 0; to < size; to++) if (to !== from) values[size * from + to] = arcs(from, to);
  }
  return { values, offset: 0, stride: size };
}
