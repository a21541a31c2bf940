import type { Value } from "../../../../../model/index.ts";
import type { Assignment } from "../../../../core/problem.ts";
import type { Network } from "../../../../evaluation/index.ts";
import type { Layer, PlacementModel } from "../../../../structure/costs/core/costs.ts";
import type { Tables } from "../core/structure.ts";

function inverse(permutation: ArrayLike<number>): number[] {
  const result = Array<number>(permutation.length).fill(0);
  for (let index = 0; index < permutation.length; index++) result[permutation[index]] = index;
  return result;
}

/**
 * Swaps the sites of two units. While many swaps pass, each is evaluated in O(n). Once few do, a table of what
 * each unit would cost on each site evaluates them in O(1), and takes O(n²) to update.
 */
export class PlacementTables implements Tables {
  /** By unit: its site. */
  readonly state: Int32Array;
  readonly easyDescent = 0.3;
  readonly moveCount: number;
  cost = 0;
  private readonly size: number;
  private readonly layers: readonly Layer[];
  private readonly siteCosts: Float64Array;
  private readonly shifts: Float64Array;
  /** How many rows of the table a swap changes, at most. Updating one costs about as much as evaluating a swap. */
  private readonly rowsPerSwap: number;
  private keepsSiteCosts = false;
  /** The rows of work that the table has saved of late, or would have. */
  private credit = 0;
  private first = 0;
  private second = 0;
  private change = 0;

  constructor(private readonly model: PlacementModel) {
    const { size, layers } = model;
    this.size = size;
    this.layers = layers;
    this.state = new Int32Array(size);
    this.moveCount = (size * (size - 1)) / 2;
    this.siteCosts = new Float64Array(size * size);
    this.shifts = new Float64Array(size);
    const flowCount = layers[0].flows.reduce((count, flow) => count + Number(flow !== 0), 0);
    this.rowsPerSwap = Math.min(size, 1 + Math.ceil((2 * flowCount) / size));
  }

  get moveWork(): number {
    return this.keepsSiteCosts ? this.size * this.rowsPerSwap : 1;
  }

  load(assignment: Assignment): void {
    const { state, size, model } = this;
    const items = assignment[model.index] as ArrayLike<number>;
    state.set(model.isInverse ? inverse(items) : items);
    this.keepsSiteCosts = false;
    this.credit = 0;
    this.cost = model.constant;
    state.forEach((site, unit) => {
      this.cost += model.ownCosts[unit * size + site];
      for (const { flows, distances } of this.layers) {
        for (let other = 0; other < unit; other++)
          this.cost += flows[unit * size + other] * distances[site * size + state[other]];
      }
    });
  }

  propose(): number {
    const { state, size, layers } = this;
    if (++this.second >= size) this.nextRow();
    const { first, second } = this;
    const here = state[first];
    const there = state[second];
    const costs = this.keepsSiteCosts ? this.siteCosts : this.model.ownCosts;
    let change = costs[first * size + there] - costs[first * size + here];
    change += costs[second * size + here] - costs[second * size + there];
    for (let index = 0; index < layers.length; index++) {
      const { flows, distances } = layers[index];
      // Each unit was evaluated as if the other stayed.
      change +=
        flows[first * size + second] * (distances[here * size + there] + distances[there * size + here]);
      if (!this.keepsSiteCosts) change += this.changeWithOthers(flows, distances);
    }
    this.change = change;
    return change;
  }

  mirror(network: Network): void {
    const { first, second, state } = this;
    const list = network.collectionOf(this.model.list);
    if (this.model.isInverse) list.swap(state[first], state[second]);
    else list.swap(first, second);
  }

  accept(): void {
    const { first, second, state } = this;
    if (this.keepsSiteCosts) for (const layer of this.layers) this.shiftSiteCosts(layer);
    const site = state[first];
    state[first] = state[second];
    state[second] = site;
    this.cost += this.change;
    this.credit -= this.rowsPerSwap;
  }

  write(state: Int32Array, assignment: Value[]): void {
    assignment[this.model.index] = this.model.isInverse ? inverse(state) : Array.from(state);
  }

  private nextRow(): void {
    this.credit += this.size - 1 - this.first;
    if (++this.first === this.size - 1) this.first = 0;
    this.second = this.first + 1;
    // The method changes once the other one would have paid for filling the table.
    const fillWork = this.size * this.rowsPerSwap;
    if (Math.abs(this.credit) < fillWork) return;
    if (this.credit > 0 && !this.keepsSiteCosts) this.fillSiteCosts();
    this.keepsSiteCosts = this.credit > 0;
    this.credit = Math.sign(this.credit) * fillWork;
  }

  private changeWithOthers(flows: Float64Array, distances: Float64Array): number {
    const { state, size } = this;
    const first = this.first * size;
    const second = this.second * size;
    const here = state[this.first] * size;
    const there = state[this.second] * size;
    let change = 0;
    for (let other = 0; other < size; other++) {
      const site = state[other];
      change +=
        (flows[first + other] - flows[second + other]) * (distances[there + site] - distances[here + site]);
    }
    return change;
  }

  private fillSiteCosts(): void {
    const { state, size, shifts } = this;
    this.siteCosts.set(this.model.ownCosts);
    for (const { flows, distances } of this.layers) {
      for (let other = 0; other < size; other++) {
        for (let site = 0; site < size; site++) shifts[site] = distances[site * size + state[other]];
        for (let unit = 0; unit < size; unit++) this.addShifts(unit, flows[unit * size + other]);
      }
    }
  }

  private shiftSiteCosts({ flows, distances }: Layer): void {
    const { first, second, state, size, shifts } = this;
    for (let site = 0; site < size; site++)
      shifts[site] = distances[site * size + state[second]] - distances[site * size + state[first]];
    for (let unit = 0; unit < size; unit++)
      this.addShifts(unit, flows[unit * size + first] - flows[unit * size + second]);
  }

  private addShifts(unit: number, flow: number): void {
    if (flow === 0) return;
    const { siteCosts, shifts, size } = this;
    const row = unit * size;
    for (let site = 0; site < size; site++) siteCosts[row + site] += flow * shifts[site];
  }
}
