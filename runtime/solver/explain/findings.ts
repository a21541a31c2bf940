/** Groups nodes of a presolved problem by the source lines that they come from. */
import { type Model, type Node, Op, operatorName, type SourcePlace } from "../../model/index.ts";
import type { Finding } from "../core/account.ts";
import { spend } from "../core/interruption.ts";
import { counted } from "../core/number-text.ts";
import type { Excerpt } from "../core/subsolver.ts";
import type { Presolved } from "../presolve/index.ts";
import { NO_SOURCE } from "../presolve/provenance.ts";
import { hintOn } from "./hints.ts";
import { workOf } from "./work.ts";

/** Where the program built an expression of the model. An ordinary run does not record that. */
export type Locate = (expression: Node) => SourcePlace | undefined;

interface Group {
  readonly place: SourcePlace | undefined;
  readonly noun: string;
  readonly roots: Node[];
  /** What is counted: the model's own constraints, of which presolve may have made many parts. */
  readonly members: Set<Node>;
}

const NO_USER = -1;
const STEPS_PER_NODE = 16;

export class Findings {
  /** By node: the first objective that reads it, or else the first constraint, counted on from the objectives. */
  private users: Int32Array | undefined;

  constructor(
    private readonly model: Model,
    private readonly presolved: Presolved,
    private readonly locate?: Locate,
  ) {}

  /** Costliest first. */
  of(excerpt: Excerpt): Finding[] {
    const { problem } = this.presolved;
    const rated = this.groupsOf(excerpt).map(({ place, noun, roots, members }) => {
      const { steps, nodes } = workOf(problem, roots);
      const hint = hintOn(problem.graph, nodes) ?? excerpt.hintOn?.(roots[0]);
      return { place, subject: counted(members.size, noun), steps, hint };
    });
    const total = rated.reduce((sum, { steps }) => sum + steps, Number.MIN_VALUE);
    return rated
      .sort((a, b) => b.steps - a.steps)
      .map(({ steps, ...finding }) => ({ ...finding, workShare: steps / total }));
  }

  private groupsOf({ violations = [], terms = [], expressions = [] }: Excerpt): Group[] {
    const { problem, provenance } = this.presolved;
    const groups = new Map<string, Group>();
    const add = (place: SourcePlace | undefined, noun: string, root: Node, member: Node): void => {
      spend(STEPS_PER_NODE);
      const key = `${noun} ${place?.line} ${place?.file}`;
      const group = groups.get(key) ?? { place, noun, roots: [], members: new Set() };
      groups.set(key, group);
      group.roots.push(root);
      group.members.add(member);
    };
    const isListed = new Set(violations);
    problem.constraints.forEach((constraint, index) => {
      if (!isListed.has(problem.violations[index])) return;
      const stated = provenance.constraintOf(constraint);
      const noun = this.model.constraints.has(stated) ? "constraint" : "decision domain";
      add(this.placeOfConstraint(constraint), noun, constraint, stated);
    });
    for (const term of terms) add(this.placeOfExpression(term), "objective term", term, term);
    for (const node of expressions) add(this.placeOfExpression(node), this.nounOf(node), node, node);
    return [...groups.values()];
  }

  private nounOf(node: Node): string {
    const { graph } = this.presolved.problem;
    const op = graph.op(node);
    if (op === Op.Call) return "external call";
    const name = `'${operatorName(op, graph.payload(node))}'`;
    if (graph.isDecision(node)) return `${name} decision`;
    return `${name} ${op === Op.Fold || op === Op.Generate ? "loop" : "expression"}`;
  }

  private placeOfConstraint(constraint: Node): SourcePlace | undefined {
    const stated = this.presolved.provenance.constraintOf(constraint);
    return stated === NO_SOURCE
      ? undefined
      : (this.model.constraints.get(stated)?.site ?? this.locate?.(stated));
  }

  /** Where it was built if that is known, or else the first statement that uses it. */
  private placeOfExpression(node: Node): SourcePlace | undefined {
    const { problem, provenance } = this.presolved;
    const built = this.locate?.(provenance.expressionOf(node));
    if (built) return built;
    this.users ??= this.findUsers();
    const user = this.users[node];
    if (user === NO_USER || user === undefined) return undefined;
    if (user >= problem.objectives.length)
      return this.placeOfConstraint(problem.constraints[user - problem.objectives.length]);
    const objective = this.model.objectives[user];
    return objective.origin?.site ?? this.locate?.(objective.node);
  }

  private findUsers(): Int32Array {
    const { graph, objectives, constraints } = this.presolved.problem;
    const users = new Int32Array(graph.size).fill(NO_USER);
    const offer = (node: Node, user: number): void => {
      if (users[node] === NO_USER || user < users[node]) users[node] = user;
    };
    [...objectives, ...constraints].forEach(offer);
    for (let node = graph.size - 1; node >= 0; node--) {
      if (users[node] === NO_USER) continue;
      for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++)
        offer(graph.operandPool[edge], users[node]);
    }
    return users;
  }
}
