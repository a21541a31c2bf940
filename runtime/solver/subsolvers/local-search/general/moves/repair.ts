import { type Node, Op } from "../../../../../model/index.ts";
import { isCollectionDecision } from "../../../../core/problem.ts";
import type { Chains } from "./chains.ts";
import type { Choices } from "./choices.ts";
import type { Collections } from "./collections.ts";
import { solveFor } from "./line-search.ts";
import { type Move, type MoveContext, probe, STYLES, Style } from "./move.ts";
import type { Numbers } from "./numbers.ts";
import { NOWHERE, Tracer } from "./tracer.ts";

const MOST_TRACES = 5;
const FEW_REPAIRS = 3;
/** Enough to carry a change along a chain of precedences. */
const MANY_REPAIRS = 30;
const NO_VIOLATION = -1;

export interface Editors {
  readonly numbers: Numbers;
  readonly choices: Choices;
  readonly chains: Chains;
  readonly collections: Collections;
}

/** Moves that start from a violated constraint or from the objective, and change a decision that is to blame. */
export class Repair {
  private readonly tracer: Tracer;
  private readonly styles: readonly Style[];

  constructor(
    private readonly context: MoveContext,
    private readonly editors: Editors,
  ) {
    this.tracer = new Tracer(context);
    this.styles = editors.choices.count + editors.collections.itemCount > 0 ? STYLES : [Style.Reassignment];
  }

  /** `openers` are the moves whose damage may be repaired. */
  moves(openers: readonly Move[]): Move[] {
    const { penalties, random } = this.context;
    if (openers.length === 0) return [];
    const styled = (name: string, propose: (style: Style) => boolean): Move[] =>
      this.styles.map((style) => ({ name: `${name} by ${Style[style]}`, propose: () => propose(style) }));
    const descents = styled("descent", (style) => this.descend(style));
    if (penalties.nodes.length === 0) return descents;
    return [
      ...descents,
      ...styled("repair", (style) => this.repairAny(style)),
      ...(this.editors.numbers.hasWide ? [FEW_REPAIRS, MANY_REPAIRS] : [FEW_REPAIRS]).flatMap((most) => [
        {
          name: `repair and ${most} more`,
          propose: () => this.repairAny(this.anyStyle()) && this.followUp(most),
        },
        {
          name: `move and ${most} repairs`,
          propose: () => random.pick(openers).propose() && this.followUp(most),
        },
        {
          name: `descent and ${most} repairs`,
          propose: () => this.descend(this.anyStyle()) && this.followUp(most),
        },
      ]),
    ];
  }

  private anyStyle(): Style {
    const { random } = this.context;
    return random.chance(0.5) ? Style.Reassignment : random.pick(this.styles);
  }

  private descend(style: Style): boolean {
    const { evaluator, network } = this.context;
    return evaluator.rank >= 0 && this.lower(network.problem.objectives[evaluator.rank], style, NO_VIOLATION);
  }

  private repairAny(style: Style): boolean {
    const { violated, nodes } = this.context.penalties;
    if (violated.size === 0) return false;
    const violation = violated.members[this.context.random.below(violated.size)];
    return this.lower(nodes[violation], style, violation);
  }

  /** Mends what the move broke, for as long as that might save it. */
  private followUp(most: number): true {
    const { penalties, evaluator } = this.context;
    for (let repairs = 0; repairs < most; repairs++) {
      probe(this.context);
      if (evaluator.delta() < 0 || penalties.worsened < 0) break;
      if (!this.lower(penalties.nodes[penalties.worsened], this.anyStyle(), penalties.worsened)) break;
    }
    return true;
  }

  private lower(root: Node, style: Style, violation: number): boolean {
    const { graph } = this.context.network.problem;
    for (let traces = 0; traces < MOST_TRACES; traces++) {
      const node = this.tracer.trace(root);
      if (node === NOWHERE) continue;
      const isNumber = graph.isDecision(node) && !isCollectionDecision(graph, node);
      if (isNumber ? this.nudgeNumber(node, style, violation) : this.nudgeCollection(node, style))
        return true;
    }
    return false;
  }

  private nudgeCollection(node: Node, style: Style): boolean {
    const { collections } = this.editors;
    const { network, random } = this.context;
    const { graph } = network.problem;
    const op = graph.op(node);
    const isWhole = graph.isDecision(node);
    const collection = network.collectionOf(isWhole ? node : graph.operand(node, 0));
    const key = isWhole ? Number.NaN : this.tracer.valueOf(graph.operand(node, 1));
    const isKnown = key >= 0 && key < collection.domainSize;
    let item = isKnown && (op === Op.At || op === Op.AtOrMinusOne) ? collection.items[key] : key;
    if (!isKnown || item < 0) {
      const grows = collection.count === 0 || (this.tracer.direction >= 0 && random.chance(0.3));
      item = grows ? random.below(collection.domainSize) : collection.items[random.below(collection.count)];
    }
    return collections.displace(collection, item, style);
  }

  private nudgeNumber(decision: Node, style: Style, violation: number): boolean {
    const { numbers, choices, chains } = this.editors;
    const { network, random } = this.context;
    const cell = network.cellOf[decision];
    const index = numbers.indexOfCell[cell];
    const direction = this.tracer.direction || numbers.openDirection(index);
    if (!numbers.canMove(index, direction)) return false;
    const isRepair = violation !== NO_VIOLATION;
    const row = choices.rowOf[cell];
    if (row >= 0 && choices.isOneHot(row)) return choices.flip(cell, style, isRepair);
    if (row < 0 && chains.counts(cell) && (!isRepair || random.chance(0.5))) return chains.flip(cell);
    if (!numbers.isWide(index)) return numbers.step(index, direction);
    if (isRepair && random.chance(0.95) && solveFor(this.context, numbers, index, direction, violation))
      return true;
    return random.chance(0.2) ? numbers.exchange(index) : numbers.step(index, direction);
  }
}
