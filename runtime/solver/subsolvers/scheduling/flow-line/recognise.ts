import {
  type Callable,
  dimensionsOf,
  Evaluator,
  elementsOf,
  type Graph,
  type Node,
  Op,
} from "../../../../model/index.ts";
import { checkpoint } from "../../../core/interruption.ts";
import { isPermutation, type Problem } from "../../../core/problem.ts";
import { Random } from "../../../core/random.ts";
import { JobSequence, type Line } from "./sequence.ts";

/** Recursive arrays along one permutation, each of which reads the one before. */
export interface Chain {
  readonly list: Node;
  readonly stages: readonly Node[];
}

export interface FlowLine extends Line {
  /** The model's time in one unit of `durations`. It is 1 when nothing was rounded. */
  readonly unit: number;
  /** Whether the first objective rose and fell with the makespan on random orders. */
  readonly isMakespanFirst: boolean;
}

const FEWEST_JOBS = 3;
const MOST_TOTAL_DURATION = 2 ** 30;
const TRIAL_ORDERS = 8;
const ROUNDING = 1e-9;

const isRecurrence = (graph: Graph, node: Node): boolean =>
  graph.op(node) === Op.Generate &&
  graph.arity(node) === 3 &&
  graph.scopes[node] === 0 &&
  dimensionsOf(graph.typeOf(node)) === 1;

/** The longest chain in use, if it has at least two stages. */
export function findChain({ graph, decisions, objectives, violations }: Problem): Chain | undefined {
  const lists = decisions.filter((decision) => isPermutation(graph, decision));
  if (lists.length !== 1 || objectives.length === 0) return undefined;
  const [list] = lists;
  if (graph.domainSizeOf(list) < FEWEST_JOBS) return undefined;
  const isUsed = graph.reachableFrom([...objectives, ...violations]);
  // By node: the end of the longest chain among it and what it reads. The list is a chain of no stages.
  const ends = new Int32Array(graph.size).fill(-1);
  const chains = new Map<Node, Node[]>([[list, []]]);
  const lengthAt = (node: Node): number => chains.get(ends[node])?.length ?? -1;
  let longest: Node[] = [];
  ends[list] = list;
  for (let node = list + 1; node < graph.size; node++) {
    if (!isUsed[node]) continue;
    for (const operand of graph.operands(node))
      if (lengthAt(operand) > lengthAt(node)) ends[node] = ends[operand];
    const before = chains.get(ends[node]);
    if (!before || !isRecurrence(graph, node)) continue;
    const stages = [...before, node];
    chains.set(node, stages);
    ends[node] = node;
    if (stages.length > longest.length) longest = stages;
  }
  return longest.length >= 2 ? { list, stages: longest } : undefined;
}

/** Measures a chain's durations with the evaluator, so that their spelling does not matter. */
export function measureLine(problem: Problem, chain: Chain): FlowLine | undefined {
  const { graph, decisions, start } = problem;
  const evaluator = new Evaluator(graph);
  for (const [index, decision] of decisions.entries()) evaluator.assign(decision, start[index]);
  const jobCount = graph.domainSizeOf(chain.list);
  const stageCount = chain.stages.length;
  const jobs = Array.from({ length: jobCount }, (_, job) => job);
  const straight = delaysOf(evaluator, chain, jobs);
  const turned = delaysOf(evaluator, chain, [...jobs.slice(2), 0, 1]);
  if (!straight || !turned) return undefined;
  // In an array of ends, a position is delayed by its own job. In one of starts, by the job before it.
  const lines = [0, 1].flatMap((lag) => {
    const durations = Float64Array.from({ length: jobCount * stageCount }, (_, index) => {
      const stage = index % stageCount;
      const job = (index - stage) / stageCount;
      const position = (job + lag) % jobCount;
      return position > 0 ? straight[stage][position] : turned[stage][jobCount - 2];
    });
    if (!durations.every((duration) => duration >= 0 && Number.isFinite(duration))) return [];
    return [{ jobCount, stageCount, ...inWholeUnits(durations), isMakespanFirst: false }];
  });
  const exact = lines.find((line) => followsMakespan(evaluator, chain.list, problem.objectives[0], line));
  return exact
    ? { ...exact, isMakespanFirst: true }
    : lines[readsJobBefore(graph, chain) ? lines.length - 1 : 0];
}

/** By stage and position: what is added to the previous entry when that is too late for anything else to count. */
function delaysOf(evaluator: Evaluator, { list, stages }: Chain, order: number[]): number[][] | undefined {
  const { graph } = evaluator;
  evaluator.assign(list, order);
  const delays: number[][] = [];
  for (const stage of stages) {
    checkpoint();
    const times = evaluator.valueOf(stage) as ArrayLike<number>;
    if (times.length !== order.length) return undefined;
    const late = 4 * Array.from(times).reduce((most, time) => Math.max(most, Math.abs(time)), 1);
    const step = evaluator.valueOf(graph.operand(stage, 1)) as Callable;
    const elements = elementsOf(evaluator.valueOf(graph.operand(stage, 0)));
    delays.push(elements.map((element) => (step(element, late) as number) - late));
  }
  return delays;
}

function readsJobBefore(graph: Graph, { list, stages }: Chain): boolean {
  const body = graph.bodyOf(graph.operand(stages[1], 1));
  return body.filter((node) => graph.operands(node)[0] === list).length > 1;
}

function inWholeUnits(durations: Float64Array): { durations: Int32Array; unit: number } {
  const total = durations.reduce((sum, duration) => sum + duration, 0);
  const unit =
    total <= MOST_TOTAL_DURATION && durations.every(Number.isInteger) ? 1 : total / MOST_TOTAL_DURATION;
  return { durations: Int32Array.from(durations, (duration) => Math.round(duration / unit)), unit };
}

/** Whether an objective is a rising affine function of the makespan, on a few random orders. */
function followsMakespan(evaluator: Evaluator, list: Node, objective: Node, line: FlowLine): boolean {
  const { graph } = evaluator;
  // A threshold on an objective makes it the maximum of a constant and the cost.
  const varying = graph.operands(objective).filter((operand) => !graph.isConstant(operand));
  const cost = graph.op(objective) === Op.Max && varying.length === 1 ? varying[0] : objective;
  const random = new Random(0);
  const sequence = new JobSequence(line);
  const trials = Array.from({ length: TRIAL_ORDERS }, () => {
    checkpoint();
    const order = random.shuffle(Array.from({ length: line.jobCount }, (_, job) => job));
    evaluator.assign(list, order);
    sequence.load(order);
    return { makespan: sequence.makespan, value: evaluator.valueOf(cost) as number };
  }).sort((a, b) => a.makespan - b.makespan);
  const [shortest, longest] = [trials[0], trials[TRIAL_ORDERS - 1]];
  const spread = longest.makespan - shortest.makespan;
  const slope = spread === 0 ? line.unit : (longest.value - shortest.value) / spread;
  const error = line.unit === 1 ? ROUNDING * longest.makespan : 2 * (line.jobCount + line.stageCount);
  return (
    slope > 0 &&
    trials.every(
      ({ makespan, value }) =>
        Math.abs((value - shortest.value) / slope - (makespan - shortest.makespan)) <= error,
    )
  );
}
