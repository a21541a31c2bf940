import { isNumeric, type Value } from "../../../../model/index.ts";
import { IndexSet } from "../../../core/index-set.ts";
import type { Assignment } from "../../../core/problem.ts";
import type { Network } from "../../../evaluation/index.ts";

/** Remembers one state of a network, at a cost that follows the decisions changed since the last time. */
export class BestState {
  private readonly values: Value[];
  private readonly stale: IndexSet;
  private readonly indexOfCell: Int32Array;
  private readonly indexOfCollection = new Map<unknown, number>();

  constructor(private readonly network: Network) {
    const { graph, decisions } = network.problem;
    this.values = [...network.assignment()];
    this.stale = new IndexSet(decisions.length);
    this.indexOfCell = new Int32Array(network.values.length).fill(-1);
    decisions.forEach((decision, index) => {
      if (isNumeric(graph.typeOf(decision))) this.indexOfCell[network.cellOf[decision]] = index;
      else this.indexOfCollection.set(network.collectionOf(decision), index);
    });
  }

  readonly take = (): Assignment => this.values.slice();

  /** Call just before the network commits. */
  noteChanges(): void {
    const { changedCells, changedCount, edited } = this.network;
    for (let entry = 0; entry < changedCount; entry++) {
      const index = this.indexOfCell[changedCells[entry]];
      if (index >= 0) this.stale.add(index);
    }
    for (let entry = 0; entry < edited.length; entry++) {
      const index = this.indexOfCollection.get(edited[entry]);
      if (index !== undefined) this.stale.add(index);
    }
  }

  /** Call after the network loads an assignment. */
  noteReload(): void {
    for (let index = 0; index < this.values.length; index++) this.stale.add(index);
  }

  save(): void {
    const { stale, network } = this;
    for (let place = 0; place < stale.size; place++) {
      const index = stale.members[place];
      this.values[index] = network.valueOf(network.problem.decisions[index]);
    }
    stale.clear();
  }
}
