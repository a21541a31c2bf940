import { type Node, Op } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import { readCardinalities } from "../core/cardinalities.ts";
import { type Encoding, NONE, upTo } from "../core/encoding.ts";
import type { TermReader } from "../core/term-reader.ts";
import { directionOf } from "./extrema.ts";

/** A set of the open facilities, as in `min(open, f => cost[f])`. */
export function setEncoding(problem: Problem, sample: Node, reader: TermReader): Encoding | undefined {
  const { graph } = problem;
  const set = graph.operand(sample, 0);
  if (graph.op(set) !== Op.SetDecision) return undefined;
  const index = problem.decisions.indexOf(set);
  const facilities = upTo(graph.domainSizeOf(set));
  const reads = (op: Op, node: Node): boolean => graph.op(node) === op && graph.operand(node, 0) === set;
  const [cardinality] = readCardinalities(problem, (node) => reads(Op.Count, node));
  const valuesOf = (fold: Node, weight: number): Float64Array => {
    const [body, parameter] = graph.operands(graph.operand(fold, 1));
    const costAt = reader.functionOf(body, parameter);
    return new Float64Array(facilities.length).map((_, facility) => weight * costAt(facility));
  };

  return {
    decisions: [set],
    constraints: cardinality?.constraints ?? [],
    facilityCount: facilities.length,
    leastOpen: cardinality?.least ?? 0,
    mostOpen: cardinality?.most ?? facilities.length,
    admits(leaf) {
      if (reads(Op.Count, leaf)) return true;
      if (reads(Op.Contains, leaf)) return reader.isData(graph.operand(leaf, 1));
      if (!reads(Op.Fold, leaf) || !reader.isData(graph.operand(graph.operand(leaf, 1), 0))) return false;
      return graph.payload(leaf) === Op.Sum || directionOf(graph, leaf) !== 0;
    },
    collect(leaf, weight, { clients, fees }) {
      if (reads(Op.Count, leaf)) fees.set(fees.map((fee) => fee + weight));
      else if (reads(Op.Contains, leaf)) {
        const facility = reader.read(graph.operand(leaf, 1));
        if (facility >= 0 && facility < fees.length) fees[facility] += weight;
      } else if (graph.payload(leaf) === Op.Sum)
        fees.set(valuesOf(leaf, weight).map((fee, facility) => fee + fees[facility]));
      else clients.push({ facilities, costs: valuesOf(leaf, weight), cap: Number.POSITIVE_INFINITY });
    },
    flag(assignment, flags) {
      for (const facility of assignment[index] as Iterable<number>) flags[facility] = 1;
    },
    write(state, assignment) {
      assignment[index] = facilities.filter((facility) => state[facility] > 0);
    },
    mirror(network, closed, opened) {
      if (closed !== NONE) network.collectionOf(set).remove(closed);
      if (opened !== NONE) network.collectionOf(set).add(opened);
    },
  };
}
