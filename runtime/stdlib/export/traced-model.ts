/** A model that remembers the call stacks under which it was built, so that an error can point at an expression. */
import { Graph, Kind, Model, type Node, Op, type Origin, type Type } from "../../model/index.ts";
import { Workspace } from "../../values/index.ts";

/**
 * A stack costs as much as a hundred nodes, so only the first nodes of each sort get one. The first
 * that is at fault is nearly always among them, since operator and operand types decide what is linear.
 */
const TRACED_PER_SORT = 1000;
const FRAMES = 40;

function here(): Error {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = FRAMES;
  const trace = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return trace;
}

class TracedGraph extends Graph {
  readonly traces = new Map<Node, Error>();
  private readonly counts = new Map<number, number>();

  /** So many get a stack whatever their sort. */
  leastTraced = 0;

  override append(op: Op, type: Type, operands: readonly Node[], payload?: number): Node {
    return this.traced(super.append(op, type, operands, payload));
  }

  override appendBinary(op: Op, type: Type, left: Node, right: Node): Node {
    return this.traced(super.appendBinary(op, type, left, right));
  }

  private traced(node: Node): Node {
    if (this.op(node) === Op.Constant) return node;
    let sort: number = this.op(node);
    for (let index = 0; index < 3; index++)
      sort = 8 * sort + (index < this.arity(node) ? this.sortOf(this.operand(node, index)) : 0);
    const count = this.counts.get(sort) ?? 0;
    if (count < TRACED_PER_SORT || this.traces.size < this.leastTraced) {
      this.counts.set(sort, count + 1);
      this.traces.set(node, here());
    }
    return node;
  }

  private sortOf(operand: Node): number {
    return this.isConstant(operand) ? 0 : 1 + Math.min(this.typeOf(operand), Kind.Float + 1);
  }
}

class TracedModel extends Model {
  override readonly graph = new TracedGraph();
  readonly objectiveTraces: Error[] = [];

  override addObjective(node: Node, maximize: boolean, origin?: Origin): void {
    super.addObjective(node, maximize, origin);
    this.objectiveTraces.push(here());
  }
}

export class TracedWorkspace extends Workspace {
  override readonly model = new TracedModel();

  constructor(leastTraced: number) {
    super();
    this.model.graph.leastTraced = leastTraced;
  }
}
