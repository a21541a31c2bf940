import type { Tour } from "./tour.ts";

/** How a step rearranges the path, from its `start` on. Where there is a `cut`, it splits that part in two. */
export enum Step {
  /** 2-opt: the part is reversed. */
  Reverse,
  /** 3-opt: the two halves change places, and keep their directions. */
  Swap,
  /** 3-opt: each half is reversed in its place. */
  ReverseBoth,
}

/**
 * A tour opened at one edge, and then changed by a stack of steps. The steps only map indices, so trying one
 * costs nothing, and a look-up costs their number. Index 0 is the head, which stays. The last item is the end.
 */
export class OpenPath {
  depth = 0;
  private origin = 0;
  private direction = 1;
  private readonly steps: Uint8Array;
  private readonly starts: Int32Array;
  private readonly cuts: Int32Array;

  constructor(
    private readonly tour: Tour,
    mostDepth: number,
  ) {
    this.steps = new Uint8Array(mostDepth);
    this.starts = new Int32Array(mostDepth);
    this.cuts = new Int32Array(mostDepth);
  }

  open(head: number, direction: number): void {
    this.origin = this.tour.positions[head];
    this.direction = direction;
    this.depth = 0;
  }

  push(step: Step, start: number, cut: number): void {
    this.steps[this.depth] = step;
    this.starts[this.depth] = start;
    this.cuts[this.depth++] = cut;
  }

  indexOf(item: number): number {
    const { steps, starts, cuts, depth } = this;
    const { size, positions } = this.tour;
    let index = Math.imul(positions[item] - this.origin, this.direction);
    if (index < 0) index += size;
    for (let level = 0; level < depth; level++) {
      const start = starts[level];
      if (index < start) continue;
      const cut = cuts[level];
      if (steps[level] === Step.Reverse) index = start + size - 1 - index;
      else if (steps[level] === Step.Swap) index += index < cut ? size - cut : start - cut;
      else index = (index < cut ? start : size) + cut - 1 - index;
    }
    return index;
  }

  itemAt(place: number): number {
    const { steps, starts, cuts } = this;
    const { size, items } = this.tour;
    let index = place;
    for (let level = this.depth - 1; level >= 0; level--) {
      const start = starts[level];
      if (index < start) continue;
      const cut = cuts[level];
      if (steps[level] === Step.Reverse) index = start + size - 1 - index;
      else if (steps[level] === Step.Swap) index += index < start + size - cut ? cut - start : cut - size;
      else index = (index < cut ? start : size) + cut - 1 - index;
    }
    const position = this.origin + Math.imul(index, this.direction);
    return items[position < 0 ? position + size : position >= size ? position - size : position];
  }
}
