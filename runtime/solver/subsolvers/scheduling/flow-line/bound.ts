import { type Graph, type Node, Op } from "../../../../model/index.ts";
import { linearForm } from "../../../core/linear-form.ts";
import type { Problem } from "../../../core/problem.ts";
import type { Chain, FlowLine } from "./recognise.ts";
import type { Line } from "./sequence.ts";

/** A bound on the first objective. Trials on random orders prove nothing, so this asks for the plain spelling. */
export function makespanBound(
  { graph, objectives }: Problem,
  chain: Chain,
  line: FlowLine,
): number | undefined {
  const isPlain =
    line.unit === 1 &&
    line.isMakespanFirst &&
    chain.stages.every((_, index) => isArrayOfEnds(graph, chain, index)) &&
    isLastEnd(graph, objectives[0], chain);
  return isPlain ? stageBound(line) : undefined;
}

/** No stage starts before some job reaches it, and some job must still leave after it. No job is split. */
function stageBound({ jobCount, stageCount, durations }: Line): number {
  const loads = new Float64Array(stageCount);
  const leastBefore = new Float64Array(stageCount).fill(Number.POSITIVE_INFINITY);
  const leastAfter = leastBefore.slice();
  let longestJob = 0;
  for (let job = 0; job < jobCount; job++) {
    const own = durations.subarray(job * stageCount, (job + 1) * stageCount);
    const total = own.reduce((sum, duration) => sum + duration, 0);
    let before = 0;
    own.forEach((duration, stage) => {
      loads[stage] += duration;
      leastBefore[stage] = Math.min(leastBefore[stage], before);
      before += duration;
      leastAfter[stage] = Math.min(leastAfter[stage], total - before);
    });
    longestJob = Math.max(longestJob, total);
  }
  return loads.reduce(
    (most, load, stage) => Math.max(most, leastBefore[stage] + load + leastAfter[stage]),
    longestJob,
  );
}

const isConstant = (graph: Graph, node: Node, value: number): boolean =>
  graph.isConstant(node) && graph.payload(node) === value;

const startsAtZero = (graph: Graph, domain: Node): boolean =>
  graph.op(domain) === Op.Range && isConstant(graph, graph.operand(domain, 0), 0);

const isEntry = (graph: Graph, node: Node, array: Node, index: Node): boolean =>
  (graph.op(node) === Op.At || graph.op(node) === Op.AtOrMinusOne) &&
  graph.operand(node, 0) === array &&
  graph.operand(node, 1) === index;

/** `max(previous, upstream[p]) + duration(order[p])`, from 0. */
function isArrayOfEnds(graph: Graph, { list, stages }: Chain, index: number): boolean {
  const [domain, lambda, first] = graph.operands(stages[index]);
  const [result, position, previous] = graph.operands(lambda);
  // A stage that reads no other may run over the jobs themselves.
  const isOverJobs = index === 0 && domain === list;
  if (!(isOverJobs || startsAtZero(graph, domain)) || !isConstant(graph, first, 0)) return false;
  const ofJob = new Set<Node>(isOverJobs ? [position] : []);
  const isOfJob = (node: Node): boolean =>
    graph.isConstant(node) || graph.op(node) === Op.Table || ofJob.has(node);
  for (const node of graph.bodyOf(lambda)) {
    if ((!isOverJobs && isEntry(graph, node, list, position)) || graph.operands(node).every(isOfJob))
      ofJob.add(node);
  }
  const waits = [...linearForm(graph, [[result, 1]]).terms].filter(([term]) => !isOfJob(term));
  if (waits.length !== 1 || waits[0][1] !== 1) return false;
  const [[wait]] = waits;
  const events = graph.op(wait) === Op.Max ? graph.operands(wait) : [wait];
  const isArrival = (event: Node): boolean => index > 0 && isEntry(graph, event, stages[index - 1], position);
  return (
    events.includes(previous) &&
    (index === 0 || events.some(isArrival)) &&
    events.every((event) => event === previous || isArrival(event) || isConstant(graph, event, 0))
  );
}

function isLastEnd(graph: Graph, objective: Node, { list, stages }: Chain): boolean {
  const last = stages[stages.length - 1];
  const jobCount = graph.domainSizeOf(list);
  const [source, selector] = graph.operands(objective);
  if (graph.op(objective) === Op.At) return source === last && isConstant(graph, selector, jobCount - 1);
  if (graph.op(objective) !== Op.Fold || graph.payload(objective) !== Op.Max) return false;
  const [result, element] = graph.operands(selector);
  if (source === last) return result === element;
  return (
    startsAtZero(graph, source) &&
    isConstant(graph, graph.operand(source, 1), jobCount) &&
    isEntry(graph, result, last, element)
  );
}
