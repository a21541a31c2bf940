import type { Node } from "./graph.ts";

/** Lines and columns count from 1. */
export interface SourcePlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Where the program stated a constraint. */
export interface Origin {
  readonly site: SourcePlace;
  /** Such as `plan.lsp:12:9 [day = 3]`. */
  describe(): string;
}

const DELETED = -1;

/** The constrained nodes in the order stated. Arrays, since a million entries make a `Map` slow. */
export class Constraints {
  size = 0;
  private readonly nodes: Node[] = [];
  private readonly origins: (Origin | undefined)[] = [];
  /** By node: its position in `nodes` plus one, or 0. */
  private ranks = new Int32Array(64);

  has(node: Node): boolean {
    return node < this.ranks.length && this.ranks[node] > 0;
  }

  get(node: Node): Origin | undefined {
    return this.has(node) ? this.origins[this.ranks[node] - 1] : undefined;
  }

  /** A node that is stated again keeps its first place and origin. */
  add(node: Node, origin: Origin | undefined): void {
    if (this.has(node)) return;
    if (node >= this.ranks.length) {
      const ranks = new Int32Array(2 * node);
      ranks.set(this.ranks);
      this.ranks = ranks;
    }
    this.ranks[node] = this.nodes.push(node);
    this.origins.push(origin);
    this.size++;
  }

  delete(node: Node): void {
    if (!this.has(node)) return;
    this.nodes[this.ranks[node] - 1] = DELETED;
    this.ranks[node] = 0;
    this.size--;
  }

  keys(): Node[] {
    return this.nodes.filter((node) => node !== DELETED);
  }
}
