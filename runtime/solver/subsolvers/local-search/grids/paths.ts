import { type Automaton, arcsOf, DEAD } from "./automaton.ts";

/** Finds the cheapest path of an automaton, for prices on the values of its cells and on its ends. */
export class Paths {
  readonly arcs: number;
  /** By cell, and one more: where its values start in `prices`. */
  private readonly firstPrice: number[] = [0];
  /** The caller fills these two before `cheapest`. */
  readonly prices: Float64Array;
  readonly endPrices: Float64Array;
  /** Of the path last found: its cost without the prices, and its final state. */
  cost = 0;
  end = 0;

  /** States are numbered through all layers, and arcs are listed by state. */
  private readonly firstArc: Int32Array;
  private readonly arcTarget: Int32Array;
  /** A label is a value of a cell together with a cost, so that an arc needs one look-up. */
  private readonly arcLabel: Int32Array;
  private readonly labels: { readonly price: number; readonly cost: number }[] = [];
  private readonly labelPrices: Float64Array;
  private readonly distance: Float64Array;

  constructor(readonly automaton: Automaton) {
    const { layers, ends } = automaton;
    const states = layers.reduce((total, { next, values }) => total + next.length / values, 0);
    this.arcs = arcsOf(automaton);
    this.firstArc = new Int32Array(states + 1);
    this.arcTarget = new Int32Array(this.arcs);
    this.arcLabel = new Int32Array(this.arcs);
    let [state, arc] = [0, 0];
    layers.forEach(({ values, next, cost }, cell) => {
      const nextLayer = state + next.length / values;
      const known = Array.from({ length: values }, () => new Map<number, number>());
      for (let first = 0; first < next.length; first += values) {
        for (let value = 0; value < values; value++) {
          if (next[first + value] === DEAD) continue;
          const own = cost[first + value];
          if (!known[value].has(own))
            known[value].set(own, this.labels.push({ price: this.firstPrice[cell] + value, cost: own }) - 1);
          this.arcLabel[arc] = known[value].get(own) as number;
          this.arcTarget[arc++] = nextLayer + next[first + value];
        }
        this.firstArc[++state] = arc;
      }
      this.firstPrice.push(this.firstPrice[cell] + values);
    });
    this.prices = new Float64Array(this.firstPrice[layers.length]);
    this.labelPrices = new Float64Array(this.labels.length);
    this.distance = new Float64Array(states + ends.length);
    this.endPrices = this.distance.subarray(states);
  }

  /** Writes a value for each cell. Returns false if no path has a finite price. O(arcs). */
  cheapest(values: Int32Array): boolean {
    const { firstArc, arcTarget, arcLabel, labelPrices, labels, distance } = this;
    if (this.arcs === 0) return false;
    for (let label = 0; label < labels.length; label++)
      labelPrices[label] = this.prices[labels[label].price] + labels[label].cost;
    for (let state = firstArc.length - 2, arc = this.arcs - 1; state >= 0; state--) {
      let least = distance[arcTarget[arc]] + labelPrices[arcLabel[arc]];
      const first = firstArc[state];
      for (arc--; arc >= first; arc--)
        least = Math.min(least, distance[arcTarget[arc]] + labelPrices[arcLabel[arc]]);
      distance[state] = least;
    }
    if (!Number.isFinite(distance[0])) return false;
    let state = 0;
    this.cost = 0;
    for (let cell = 0; cell < this.automaton.layers.length; cell++) {
      let arc = firstArc[state];
      while (distance[arcTarget[arc]] + labelPrices[arcLabel[arc]] !== distance[state]) arc++;
      values[cell] = labels[arcLabel[arc]].price - this.firstPrice[cell];
      this.cost += labels[arcLabel[arc]].cost;
      state = arcTarget[arc];
    }
    this.end = state - (firstArc.length - 1);
    return true;
  }
}
