import type { Node } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Search, Session, Subsolver } from "../../core/subsolver.ts";
import { inTurns, takeTurn } from "../../search/time-slicer.ts";
import { type Aggregate, findAggregates } from "../../structure/packing/aggregates.ts";
import { recogniseClustering } from "../../structure/packing/clustering.ts";
import { findPartition, type Partition, readGroups, withGroups } from "../../structure/packing/partition.ts";
import { GroupReader } from "../../structure/packing/reader.ts";
import { readRules } from "../../structure/packing/rules.ts";
import { accumulatorOf } from "./accumulators.ts";
import { Annealer } from "./annealer.ts";
import { binPacking } from "./bins/index.ts";
import { Centroids } from "./centroids.ts";
import type { Specialist } from "./core/specialist.ts";
import { Grouping } from "./grouping.ts";
import { tieBreakerOf } from "./tie-breaker.ts";

const WHOLE_SHARE = 30;
const ACCUMULATED_SHARE = 4;
const PARTIAL_SHARE = 1.5;
/** While other constraints refuse its groupings, a specialist gets so many turns for each of the annealer's. */
const REFUSED_WEIGHT = 0.2;

/** Packs, clusters and balances partitions whose order does not matter. */
export const groupsSubsolver: Subsolver = {
  name: "packing",
  plan(problem) {
    const partition = findPartition(problem);
    if (!partition) return undefined;
    const reader = new GroupReader(problem.graph, partition);
    const rules = readRules(problem, reader);
    const specialist = clustering(problem, reader) ?? binPacking(problem, reader, rules);
    if (specialist && coversAll(problem, partition, specialist)) {
      return {
        structure: specialist.description,
        share: () => WHOLE_SHARE,
        start: (session) => searchAlone(problem, partition, specialist, session),
      };
    }
    const violations = violationsBeyond(problem, partition.constraints);
    const roots = [...violations, ...problem.objectives];
    const { aggregates, readsItems } = findAggregates(reader, roots);
    if (aggregates.length === 0 && !specialist) return undefined;
    const isAccumulated = !readsItems && problem.decisions.length === partition.groups.length;
    return {
      structure:
        specialist?.description ?? `${partition.itemCount} items in ${partition.groups.length} groups`,
      share: () => (isAccumulated ? ACCUMULATED_SHARE : PARTIAL_SHARE),
      residual: () => ({ expressions: readersBeyond(problem, partition, aggregates, roots) }),
      start(session) {
        const accumulators = aggregates.map((aggregate) => accumulatorOf(aggregate, partition.itemCount));
        const grouping = new Grouping(problem, partition, { accumulators, readsItems }, violations);
        const annealer = new Annealer(
          problem,
          partition,
          grouping,
          tieBreakerOf(problem, reader, rules),
          session,
        );
        return searchInTurns(annealer, specialist, session);
      },
    };
  },
  refusal: (problem) => ({
    reason: findPartition(problem)
      ? "it recognises no sum over the items of a group"
      : "it needs a partition into sets, or into lists whose order nothing reads",
  }),
};

function clustering(problem: Problem, reader: GroupReader): Specialist | undefined {
  const found = recogniseClustering(problem, reader);
  if (!found) return undefined;
  const { points, holdsObjective } = found;
  const groupCount = reader.partition.groups.length;
  return {
    description: `${points.count} points in ${points.dimensions} dimensions around ${groupCount} centroids`,
    rank: 0,
    holdsObjective,
    constraints: [],
    search: (session, sink) => new Centroids(points, groupCount).search(session.random, sink),
  };
}

function coversAll(problem: Problem, partition: Partition, specialist: Specialist): boolean {
  const kept = new Set([...partition.constraints, ...specialist.constraints]);
  const isSoleObjective = specialist.holdsObjective && problem.objectives.length === 1;
  return isSoleObjective && problem.constraints.every((constraint) => kept.has(constraint));
}

/** The expressions that read a group in a way that no aggregate covers. */
function readersBeyond(
  { graph }: Problem,
  { groups }: Partition,
  aggregates: readonly Aggregate[],
  roots: readonly Node[],
): Node[] {
  const covered = new Set(aggregates.map(({ node }) => node));
  const isGroup = new Set(groups);
  const reached = new Set(roots);
  const readers: Node[] = [];
  for (const node of reached) {
    if (covered.has(node)) continue;
    const operands = graph.operands(node);
    if (operands.some((operand) => isGroup.has(operand))) readers.push(node);
    for (const operand of operands) reached.add(operand);
  }
  return readers;
}

function violationsBeyond({ violations, constraints }: Problem, settled: readonly Node[]): Node[] {
  const kept = new Set(settled);
  return violations.filter((_, index) => !kept.has(constraints[index]));
}

function searchAlone(
  problem: Problem,
  partition: Partition,
  specialist: Specialist,
  session: Session,
): Search {
  const steps = specialist.search(session, {
    submit(groupOf, cost) {
      const copy = groupOf.slice();
      session.offer([0, cost], () => withGroups(problem, partition, copy, problem.start));
      return true;
    },
    betterThan(cost) {
      const [violation, best] = session.bestCosts;
      const isAhead = violation === 0 && best + 1e-9 * Math.abs(best) < cost;
      return isAhead ? readGroups(problem, partition, session.bestAssignment()) : undefined;
    },
  });
  return { run: () => takeTurn(steps, session) };
}

/** The annealer evaluates what the specialist finds against the whole model, and improves on it. */
function searchInTurns(annealer: Annealer, specialist: Specialist | undefined, session: Session): Search {
  const annealing = annealer.search();
  let isAccepted = true;
  const special = specialist?.search(session, {
    submit(groupOf) {
      isAccepted = annealer.consider(groupOf);
      return isAccepted;
    },
    betterThan: () => undefined,
  });
  const general = { takeTurn: () => takeTurn(annealing, session), weight: () => 1 };
  if (!special) return inTurns([general]);
  const weight = (): number => (isAccepted ? 1 : REFUSED_WEIGHT);
  return inTurns([{ takeTurn: () => takeTurn(special, session), weight }, general]);
}
