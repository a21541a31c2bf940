import type { Network } from "../../../evaluation/index.ts";
import type { Feature, Neighbourhood } from "../../../search/local-search.ts";
import type { Tables } from "./core/structure.ts";

/** The moves of some gain tables, and their deltas in the recognised terms. */
export class TableFeature implements Neighbourhood, Feature {
  private isPending = false;
  private change = 0;

  /** `accept` makes the tables' proposed move, whose delta it is given. */
  constructor(
    private readonly tables: Tables,
    private readonly accept: (delta: number) => void,
  ) {}

  /** Of the recognised terms, with the move under trial. */
  get cost(): number {
    return this.tables.cost + this.change;
  }

  propose(limit: number): boolean {
    this.change = this.tables.propose();
    this.isPending = true;
    return this.change <= limit;
  }

  /** Makes the move under trial in a network too. */
  mirror(network: Network): void {
    if (this.isPending) this.tables.mirror(network);
  }

  delta(): number {
    return this.change;
  }

  commit(): void {
    if (this.isPending) this.accept(this.change);
    this.rollback();
  }

  rollback(): void {
    this.isPending = false;
    this.change = 0;
  }
}
