import { evaluateOperator, type Node, Op } from "../../model/index.ts";
import { Builder } from "../presolve/rules/builder.ts";
import { elementNodes } from "../presolve/rules/containers.ts";

/** Beyond this, a loop stays rolled and is refused, where unrolling it would exhaust the memory. */
const MOST_NODES = 30_000_000;

/** Writes out every loop of a known length. A search prefers most of them rolled; a file has no loops. */
export class UnrollingBuilder extends Builder {
  override make(op: Op, operands: readonly Node[], payload = 0): Node {
    const isLoop = (op === Op.Fold || op === Op.Generate) && operands.length === 2;
    const terms = isLoop ? this.termsOf(operands[0], operands[1]) : undefined;
    if (terms && op === Op.Fold) return this.fold(payload, terms);
    const isArray = terms && terms.length > 0 && terms.every((term) => this.isTotal(term));
    return isArray ? this.make(Op.Array, terms) : super.make(op, operands, payload);
  }

  private fold(op: Op, terms: readonly Node[]): Node {
    if (terms.length > 0) return this.make(op, terms);
    return op === Op.Min || op === Op.Max
      ? this.undefined
      : this.constant(evaluateOperator(op, [], 0) as number);
  }

  private termsOf(domain: Node, lambda: Node): Node[] | undefined {
    const parameter = this.graph.operand(lambda, 1);
    const room = (MOST_NODES - this.graph.size) / (1 + this.graph.bodyOf(lambda).length);
    return this.elementsOf(domain, room)?.map((element) =>
      this.substitute(lambda, new Map([[parameter, element]])),
    );
  }

  private elementsOf(domain: Node, room: number): Node[] | undefined {
    if (this.graph.op(domain) !== Op.Range) return elementNodes(this, domain);
    const [start, end] = this.graph.operands(domain).map((bound) => this.constantOf(bound) ?? Number.NaN);
    return end - start <= room
      ? Array.from({ length: end - start }, (_, step) => this.constant(start + step))
      : undefined;
  }
}
