/** Guesses resources from limits on what runs at single instants: at fixed ones, or at the tasks' own times. */
import { type Graph, type Node, Op } from "../../../model/index.ts";
import { difference, linearForm, type Weighted } from "../../core/linear-form.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { Timeline } from "./events.ts";

/** The time of an event plus a lag. Without an event, the lag alone. */
export interface Sampled {
  readonly event: number;
  readonly lag: number;
}

/** A weighted test of whether a task runs, or has begun or ended, at an instant. */
export interface SampledTerm {
  readonly node: Node;
  readonly weight: number;
  readonly at: Sampled;
}

/** `offset + Σ weight × term`, of terms that read no time. */
export interface Usage {
  readonly offset: number;
  readonly terms: readonly Weighted[];
}

/** A limit that holds at every instant is likely to satisfy the constraints, but nothing proves that it does. */
export interface SampledResource {
  readonly constraints: readonly Node[];
  readonly terms: readonly SampledTerm[];
  /** What is used without any task, which is less than nothing: always, or by fixed instant. */
  readonly usage: Usage | ReadonlyMap<number, Usage>;
}

interface Period {
  readonly node: Node;
  readonly weight: number;
  readonly factors: Node[];
  readonly tests: Node[];
  /** The start of the task that it tests. */
  task: number;
}

interface Sample extends Usage {
  readonly constraint: Node;
  readonly periods: Map<string, Period>;
  readonly event: number;
  /** NaN where it is unknown. */
  lag: number;
}

interface Group {
  readonly samples: Map<string, Sample>;
  readonly periods: Map<string, { period: Period; sample: Sample }>;
}

const FEWEST_PERIODS = 5;
const FEWEST_SAMPLES = 3;
const MOST_GROUPS = 500;

export function sampledResources(
  graph: Graph,
  timeline: Timeline,
  constraints: readonly Node[],
): SampledResource[] {
  const samples = constraints.flatMap((constraint) => sampleOf(graph, timeline, constraint) ?? []);
  const sizeOf = ({ periods }: Sample): number =>
    [...periods.values()].reduce((sum, { tests }) => sum + tests.length, 0);
  const sizes = new Map(samples.map((sample) => [sample, sizeOf(sample)]));
  const groups: Group[] = [];
  for (const sample of samples.sort((a, b) => (sizes.get(b) as number) - (sizes.get(a) as number))) {
    if (groups.some((group) => joins(graph, timeline, sample, group))) continue;
    if (Number.isNaN(sample.lag) || groups.length >= MOST_GROUPS) continue;
    const periods = new Map([...sample.periods].map(([key, period]) => [key, { period, sample }]));
    groups.push({ samples: new Map([[`${sample.event} ${sample.lag}`, sample]]), periods });
  }
  return groups
    .filter((group) => group.samples.size >= FEWEST_SAMPLES)
    .flatMap((group) => resourceOf(timeline, group) ?? []);
}

function startOf({ events }: Timeline, event: number): number {
  let start = event;
  while (start !== NONE && events[start].base !== NONE) start = events[start].base;
  return start;
}

function sampleOf(graph: Graph, timeline: Timeline, constraint: Node): Sample | undefined {
  const { eventOf } = timeline;
  const [limit, ...others] =
    graph.op(constraint) === Op.Or
      ? graph.operands(constraint).filter((node) => eventOf[node] !== NONE)
      : [constraint];
  if (others.length > 0 || graph.op(limit) !== Op.Leq) return undefined;
  if (graph.arity(graph.operand(limit, 0)) + graph.arity(graph.operand(limit, 1)) < 2 * FEWEST_PERIODS)
    return undefined;
  const { offset, terms } = linearForm(graph, difference(graph, limit));
  const periods: Period[] = [];
  for (const [node, weight] of terms) {
    if (eventOf[node] === NONE) continue;
    const period = { node, weight, factors: [], tests: [], task: NONE };
    if (!readPeriod(graph, timeline, node, period)) return undefined;
    periods.push(period);
  }
  if (periods.length < FEWEST_PERIODS) return undefined;
  const sidesOf = ({ tests }: Period): Node[] => tests.flatMap((test) => graph.operands(test));
  const isShared = (event: number): boolean =>
    periods.every((period) => sidesOf(period).some((side) => eventOf[side] === event));
  const event = sidesOf(periods[0])
    .map((side) => eventOf[side])
    .find(isShared);
  if (event === undefined) return undefined;
  const keyed = new Map<string, Period>();
  let lag = Number.NEGATIVE_INFINITY;
  for (const period of periods) {
    period.task = startOf(
      timeline,
      sidesOf(period)
        .map((side) => eventOf[side])
        .find((each) => each !== event) ?? event,
    );
    let key = `${period.task} ${period.weight} ${period.factors}`;
    while (keyed.has(key)) key += "+";
    keyed.set(key, period);
    // Presolve moves lengths to the constant side, so the largest constant is the instant.
    for (const test of period.tests) {
      const [earlier, later] = graph.operands(test);
      if (eventOf[later] === event && eventOf[earlier] !== event)
        lag = Math.max(lag, lagOf(graph, timeline, later));
    }
  }
  const rest = [...terms].filter(([node]) => eventOf[node] === NONE);
  return {
    constraint,
    offset,
    terms: rest,
    periods: keyed,
    event,
    lag: Number.isFinite(lag) ? lag : Number.NaN,
  };
}

function readPeriod(graph: Graph, timeline: Timeline, node: Node, period: Period): boolean {
  const op = graph.op(node);
  if (timeline.eventOf[node] === NONE) return period.factors.push(node) > 0;
  if (op === Op.Leq) return period.tests.push(node) <= 2;
  return (
    (op === Op.And || op === Op.Prod) &&
    graph.operands(node).every((each) => readPeriod(graph, timeline, each, period))
  );
}

/** What a node adds to its event. NaN unless that is a constant. */
function lagOf(graph: Graph, timeline: Timeline, node: Node): number {
  const { offset, terms } = linearForm(graph, [
    [graph.op(node) === Op.If ? graph.operand(node, 1) : node, 1],
  ]);
  const isTime = ([term, weight]: Weighted): boolean =>
    weight === 1 && graph.isDecision(term) && timeline.eventOf[term] !== NONE;
  return [...terms].every(isTime) ? offset : Number.NaN;
}

/** A sample may bring one task that the group lacks: the one at whose time the group's first was taken. */
function joins(graph: Graph, timeline: Timeline, sample: Sample, { samples, periods }: Group): boolean {
  const [first] = samples.values();
  if ((first.event === NONE) !== (sample.event === NONE)) return false;
  const ownTask = startOf(timeline, first.event);
  for (const [key, { task }] of sample.periods) if (!periods.has(key) && task !== ownTask) return false;
  let { lag } = sample;
  if (sample.event === NONE) {
    const [[key, { tests }]] = sample.periods;
    const known = periods.get(key) as { period: Period; sample: Sample };
    const limitOf = (some: Node[]): number =>
      graph.payload(
        some.map((test) => graph.operand(test, 0)).find((side) => graph.isConstant(side)) ?? NONE,
      );
    lag = known.sample.lag + limitOf(tests) - limitOf(known.period.tests);
    if (Number.isNaN(lag)) lag = sample.lag;
    if (Number.isNaN(lag)) return false;
  }
  const place = `${sample.event} ${lag}`;
  if (samples.has(place)) return false;
  sample.lag = lag;
  samples.set(place, sample);
  for (const [key, period] of Number.isNaN(lag) ? [] : sample.periods) {
    const known = periods.get(key);
    const isOwn = (task: number, { event }: Sample): boolean => task === startOf(timeline, event);
    if (isOwn(period.task, sample)) continue;
    if (!known || isOwn(known.period.task, known.sample) || known.period.tests.length < period.tests.length)
      periods.set(key, { period, sample });
  }
  return true;
}

function resourceOf(timeline: Timeline, group: Group): SampledResource | undefined {
  const samples = [...group.samples.values()];
  const periods = [...group.periods];
  if (periods.some(([, { period, sample }]) => period.task === startOf(timeline, sample.event)))
    return undefined;
  const constraints = samples.map(({ constraint }) => constraint);
  const terms = periods.map(([, { period, sample }]) => ({
    node: period.node,
    weight: period.weight,
    at: { event: sample.event, lag: sample.lag },
  }));
  if (samples[0].event === NONE)
    return { constraints, terms, usage: new Map(samples.map((sample) => [sample.lag, sample])) };
  // A task's own share is part of the offset where presolve has settled its test.
  const offsets = samples.map(({ offset, event, periods: own }) =>
    periods.reduce(
      (rest, [key, { period }]) =>
        period.task === startOf(timeline, event) && !own.has(key) && period.factors.length === 0
          ? rest - period.weight
          : rest,
      offset,
    ),
  );
  const shared = samples[0].terms.filter(([node]) =>
    samples.every((sample) => sample.terms.some(([other]) => other === node)),
  );
  return { constraints, terms, usage: { offset: offsets.reduce((a, b) => Math.max(a, b)), terms: shared } };
}
