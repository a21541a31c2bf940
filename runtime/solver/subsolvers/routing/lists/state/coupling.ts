import { IndexSet } from "../../../../core/index-set.ts";
import { checkNetwork } from "../../../../evaluation/index.ts";
import { Residual } from "../../../../search/residual.ts";
import type { CostEvaluator } from "./cost-evaluator.ts";
import type { Layout } from "./layout.ts";
import { DEPOT, type Route } from "./route.ts";

/** The terms that no single route's function computes. They hear of edits only when their cost is asked for. */
export class Coupling {
  readonly residual: Residual;
  /** Weighted, as of the latest `update`. */
  cost = 0;
  /** Of the latest `changeWith`: what the terms that fell gained. */
  gain = 0;
  /** Cells propagated so far, in the units of `State.work`. */
  work = 0;
  /** Edited since the latest `update`. */
  readonly editedRoutes: IndexSet;
  readonly editedNumbers: IndexSet;
  /** By cost: the least total of its terms, which is infinite if they have no bounds. */
  private readonly floors: Float64Array;
  private readonly exportCells: Int32Array[];

  constructor(
    private readonly layout: Layout,
    private readonly evaluator: CostEvaluator,
    private readonly checked: boolean,
  ) {
    const { problem, decomposition, routes, numbers } = layout;
    const { coupling, costCount, parts } = decomposition;
    const start = problem.start.map((value) => (typeof value === "number" ? value : []));
    this.residual = new Residual(
      { ...problem, start },
      coupling,
      costCount,
      parts.flatMap(({ exports }) => exports),
    );
    this.editedRoutes = new IndexSet(routes.length);
    this.editedNumbers = new IndexSet(numbers.nodes.length);
    this.floors = new Float64Array(costCount);
    for (const { node, weight, total } of coupling)
      this.floors[total] += weight * (weight > 0 ? problem.bounds.lower : problem.bounds.upper)[node] || 0;
    const { cellOf } = this.residual.network;
    this.exportCells = parts.map(({ exports }) => Int32Array.from(exports, (node) => cellOf[node]));
  }

  /** Takes up the edits. The edited routes' values must be current. */
  update(): void {
    const { residual, editedRoutes, editedNumbers } = this;
    if (editedRoutes.size + editedNumbers.size === 0) return;
    const { network } = residual;
    const { routes, numbers } = this.layout;
    for (let index = 0; index < editedRoutes.size; index++) {
      const route = routes[editedRoutes.members[index]];
      this.write(route, route.values, DEPOT);
    }
    for (let index = 0; index < editedNumbers.size; index++) {
      const number = editedNumbers.members[index];
      network.set(network.cellOf[numbers.nodes[number]], numbers.values[number]);
    }
    this.forgetEdits();
    this.evaluate();
    if (this.checked) checkNetwork(network, "a change of lists");
    residual.commit();
    this.reweigh();
  }

  forgetEdits(): void {
    this.editedRoutes.clear();
    this.editedNumbers.clear();
  }

  reweigh(): void {
    this.cost = this.weigh();
  }

  /** After `update`: what the terms would add with one more item, which gives its route these values. */
  changeWith(route: Route, item: number, gap: number, values: Float64Array): number {
    const { residual } = this;
    const { weights } = this.evaluator;
    route.insert(item, gap);
    this.write(route, values, item);
    route.remove(gap, 1);
    this.evaluate();
    const change = this.weigh() - this.cost;
    this.gain = -change;
    for (let cost = 0; cost < weights.length; cost++) this.gain += weights[cost] * residual.increases[cost];
    residual.rollback();
    return change;
  }

  /** After `update`: how far the weighted terms are above their least values. */
  excess(): number {
    const { weights } = this.evaluator;
    let excess = this.cost;
    for (let cost = 0; cost < weights.length; cost++) excess -= weights[cost] * this.floors[cost] || 0;
    return excess;
  }

  private evaluate(): void {
    this.residual.evaluate();
    this.work += 16 + 4 * this.residual.network.changedCount;
  }

  private write(route: Route, values: Float64Array, held: number): void {
    const { network } = this.residual;
    const { part } = route;
    const cells = this.exportCells[route.index];
    for (let index = 0; index < cells.length; index++)
      network.set(cells[index], values[part.outputs.length + index]);
    if (!part.isRead) return;
    network.collectionOf(route.collection).assign(route.items, route.pad(held));
    route.unpad();
  }

  private weigh(): number {
    const { totals, undefinedCounts } = this.residual;
    const { weights, undefinedCost } = this.evaluator;
    let total = 0;
    for (let cost = 0; cost < totals.length; cost++)
      total += weights[cost] * totals[cost] + weights[undefinedCost] * undefinedCounts[cost];
    return total;
  }
}
