import { Kind, type Node, Op } from "../../../../model/index.ts";
import { type LinearForm, linearForm } from "../../../core/linear-form.ts";
import type { Problem } from "../../../core/problem.ts";

/** A start, as a sum over the first start of its chain. */
export interface Start {
  readonly node: Node;
  readonly form: LinearForm;
  readonly previous?: Start;
  /** Where it is the previous start plus a length that nothing else sets. */
  readonly length?: Node;
  decision: Node;
}

export const isPrefix = (part: LinearForm, whole: LinearForm, scale = 1): boolean =>
  [...part.terms].every(([term, weight]) => whole.terms.get(term) === scale * weight);

/** By the first start of a chain: all of its starts, each after the one that it follows. */
export function findChains({ graph, decisions }: Problem): Map<Node, Start[]> {
  const isDecision = new Set(decisions);
  const intervals = new Map<Node, Node>();
  for (let node = 0; node < graph.size; node++) {
    if (graph.op(node) !== Op.Range || graph.scopes[node] !== 0) continue;
    const [start, end] = graph.operands(node);
    if (graph.op(end) === Op.Linear && !intervals.has(start)) intervals.set(start, end);
  }
  const forms = new Map<Node, [Node, LinearForm][]>();
  for (const [start, end] of intervals) {
    if (graph.op(start) !== Op.Linear) continue;
    const form = linearForm(graph, [[start, 1]]);
    const roots = [...form.terms.keys()].filter((term) => isDecision.has(term) && intervals.has(term));
    if (roots.length !== 1 || form.terms.get(roots[0]) !== 1 || graph.typeOf(end) !== Kind.Int) continue;
    forms.set(roots[0], [...(forms.get(roots[0]) ?? []), [start, form]]);
  }
  const chains = new Map<Node, Start[]>();
  const taken = new Set<Node>();
  for (const [root, others] of forms) {
    const chain: Start[] = [{ node: root, form: linearForm(graph, [[root, 1]]), decision: root }];
    others.sort(([, a], [, b]) => a.terms.size - b.terms.size || a.offset - b.offset);
    for (const [node, form] of others) {
      const previous =
        chain.find((each) => intervals.get(each.node) === node) ??
        (chain.findLast((each) => isPrefix(each.form, form)) as Start);
      const [[term, weight] = [node, 0], ...more] = [...form.terms].filter(
        ([each]) => !previous.form.terms.has(each),
      );
      const isFree =
        weight === 1 && more.length === 0 && graph.op(term) === Op.IntDecision && !taken.has(term);
      if (isFree) taken.add(term);
      chain.push({ node, form, previous, length: isFree ? term : undefined, decision: node });
    }
    chains.set(root, chain);
  }
  return chains;
}
