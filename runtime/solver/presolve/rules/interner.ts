import type { Graph, Node, Op } from "../../../model/index.ts";

const EMPTY = -1;

/** Finds the node that already has a given operator, payload and operands. Open addressing. */
export class Interner {
  private nodes = new Int32Array(1024).fill(EMPTY);
  private hashes = new Int32Array(1024);
  private count = 0;

  constructor(private readonly graph: Graph) {}

  /** The existing equal node, or else the one that `create` adds. */
  intern(op: Op, operands: readonly Node[], payload: number, create: () => Node): Node {
    let hash = op + 97 * payload;
    for (const operand of operands) {
      hash = Math.imul(hash ^ operand, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = this.nodes.length - 1;
    let slot = hash & mask;
    for (; this.nodes[slot] !== EMPTY; slot = (slot + 1) & mask) {
      if (this.hashes[slot] === hash && this.equals(this.nodes[slot], op, operands, payload))
        return this.nodes[slot];
    }
    const node = create();
    this.nodes[slot] = node;
    this.hashes[slot] = hash;
    if (2 * ++this.count > mask) this.grow();
    return node;
  }

  private equals(node: Node, op: Op, operands: readonly Node[], payload: number): boolean {
    const { graph } = this;
    return (
      graph.op(node) === op &&
      graph.payload(node) === payload &&
      graph.arity(node) === operands.length &&
      operands.every((operand, index) => graph.operand(node, index) === operand)
    );
  }

  private grow(): void {
    const { nodes, hashes } = this;
    const mask = 4 * nodes.length - 1;
    this.nodes = new Int32Array(mask + 1).fill(EMPTY);
    this.hashes = new Int32Array(mask + 1);
    for (let old = 0; old < nodes.length; old++) {
      if (nodes[old] === EMPTY) continue;
      let slot = hashes[old] & mask;
      while (this.nodes[slot] !== EMPTY) slot = (slot + 1) & mask;
      this.nodes[slot] = nodes[old];
      this.hashes[slot] = hashes[old];
    }
  }
}
