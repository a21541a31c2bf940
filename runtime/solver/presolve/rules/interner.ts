import type { Graph, Node, Op } from "../../../model/index.ts";

const EMPTY = -1;

/**
 * Finds the node that already has a given operator, payload and operands. Most nodes are the only user of their newest
 * operand, and are noted beside it, where memory is still in the cache. The others go into a table with open addressing.
 */
export class Interner {
  /** By node: the first one that has it as its newest operand. */
  private firstUsers = new Int32Array(1024).fill(EMPTY);
  /** Each slot is a node and its hash. */
  private slots = new Int32Array(2048).fill(EMPTY);
  private count = 0;

  constructor(private readonly graph: Graph) {}

  /** The existing equal node, or else the one that `create` adds. */
  intern(op: Op, operands: readonly Node[], payload: number, create: () => Node): Node {
    let hash = (op + 97 * payload) | 0;
    let newest = 0;
    for (const operand of operands) {
      hash = Math.imul(hash ^ operand, 0x9e3779b1);
      hash ^= hash >>> 15;
      newest = Math.max(newest, operand);
    }
    if (newest >= this.firstUsers.length) {
      const known = this.firstUsers;
      this.firstUsers = new Int32Array(2 * newest).fill(EMPTY);
      this.firstUsers.set(known);
    }
    const first = this.firstUsers[newest];
    if (first === EMPTY) {
      const node = create();
      this.firstUsers[newest] = node;
      return node;
    }
    if (this.equals(first, op, operands, payload)) return first;
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot] !== EMPTY; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && this.equals(slots[slot], op, operands, payload)) return slots[slot];
    }
    const node = create();
    slots[slot] = node;
    slots[slot + 1] = hash;
    if (4 * ++this.count > mask) this.grow();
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
    const old = this.slots;
    const slots = new Int32Array(4 * old.length).fill(EMPTY);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === EMPTY) continue;
      let slot = (old[from + 1] << 1) & mask;
      while (slots[slot] !== EMPTY) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
