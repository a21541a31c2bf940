import { type Node, Op } from "../../../../model/index.ts";
import { counted } from "../../../core/number-text.ts";
import { isCollectionDecision, isPermutation, type Problem } from "../../../core/problem.ts";
import {
  COMPLETE_SHARE,
  type NamedPlan,
  type Subsolver,
  type WorkerPosition,
} from "../../../core/subsolver.ts";
import { arcExpressions } from "../../../structure/collections/arcs.ts";
import { type Decomposition, decompose } from "../../../structure/collections/decomposition.ts";
import { type Family, familiesOf } from "../../../structure/families.ts";
import { listsOrderTasks } from "../../../structure/tasks/events.ts";
import { Annealing } from "./annealing.ts";
import { layoutOf } from "./state/layout.ts";

/** With fewer, there is nothing to ruin. */
const FEWEST_ITEMS = 4;
const LEADING_SHARE = 40;
/** On few items, the many small moves of local search find much the same. */
const MOST_ITEMS_OF_SMALL_MODEL = 45;
const MOST_DECISIONS_OF_SMALL_MODEL = 200;
const SMALL_MODEL_SHARE = 4;
const EVEN_SHARE = 2;
const RESERVE_SHARE = 0.2;
/** Puts off its set-up, which cannot pause, by about a second. */
const LATE_START_SHARE = 0.07;
/** A warm start is repaired before another subsolver replaces it. */
const REPAIR_SHARE = 400;
/** An insertion shifts the items after it and wakes their terms, where a swap of local search wakes a few. */
const MOST_COUPLING_TERMS_PER_POSITION = 3;

const isSearchable = (families: readonly Family[]): boolean =>
  families.some(({ itemCount }) => itemCount >= FEWEST_ITEMS) &&
  families.every(({ itemCount }) => itemCount > 0);

/** Searches any lists and sets by ruin and recreate, whatever their costs. */
export const listsSubsolver: Subsolver = {
  name: "lists",
  yieldsTo: "scheduling",
  plan(problem, earlier = []) {
    const families = familiesOf(problem);
    if (!isSearchable(families)) return undefined;
    if (earlier.some(({ name }) => name === "decoder") && listsOrderTasks(problem)) return undefined;
    const decomposition = decompose(problem, families);
    const fullShare = ownShare(problem, families, decomposition, earlier);
    const isSmall =
      problem.decisions.length <= MOST_DECISIONS_OF_SMALL_MODEL &&
      families.every(({ itemCount }) => itemCount <= MOST_ITEMS_OF_SMALL_MODEL);
    const share = isSmall ? Math.min(SMALL_MODEL_SHARE, fullShare) : fullShare;
    const isOutdone = (worker: WorkerPosition): boolean =>
      earlier.some(({ name, plan }) => name !== "enumeration" && plan.share(worker) >= COMPLETE_SHARE);
    const hasCoupledNumbers = problem.decisions.some(
      (decision) => decomposition.isCoupled[decision] && !isCollectionDecision(problem.graph, decision),
    );
    let search: Annealing | undefined;
    return {
      structure: describe(problem, families, decomposition),
      residual() {
        const { coupling, objectiveCount } = decomposition;
        // That an item is in a list is known without any work.
        const slow = coupling.filter(({ node }) => problem.graph.op(node) !== Op.Contains);
        const nodes = (areTerms: boolean): Node[] =>
          slow.filter(({ total }) => total < objectiveCount === areTerms).map(({ node }) => node);
        return { violations: nodes(false), terms: nodes(true) };
      },
      share(worker) {
        const repairs =
          problem.hasStart &&
          worker.index === 0 &&
          fullShare === LEADING_SHARE &&
          (search?.isRepairing ?? true);
        // Local search takes many more steps a second, and is at times the first to meet every constraint.
        const isOdd = worker.index % 2 === 1;
        if (hasCoupledNumbers && !repairs && search === undefined) return LATE_START_SHARE / (isOdd ? 2 : 1);
        return repairs
          ? REPAIR_SHARE
          : (isOdd && search?.isSeeking) || isOutdone(worker)
            ? RESERVE_SHARE
            : share;
      },
      start(session) {
        search = new Annealing(layoutOf(problem, families, decomposition), session);
        return search;
      },
    };
  },
  refusal: (problem) => ({
    reason: isSearchable(familiesOf(problem))
      ? "the lists order timed tasks, which the decoder searches"
      : `it needs a list or a set of at least ${FEWEST_ITEMS} items`,
  }),
};

function ownShare(
  problem: Problem,
  families: readonly Family[],
  { parts, coupling, objectiveCount }: Decomposition,
  earlier: readonly NamedPlan[],
): number {
  const { graph } = problem;
  if (earlier.some(({ name }) => name === "gain-tables")) return RESERVE_SHARE;
  if (earlier.some(({ name }) => name === "flow-line")) return EVEN_SHARE;
  const isOrderOnly = parts.every(({ collection }) => isPermutation(graph, collection));
  const positionCount = families.reduce((sum, each) => sum + each.itemCount * each.collections.length, 0);
  const termCount = coupling.filter(({ total }) => total < objectiveCount).length;
  if (isOrderOnly && termCount > MOST_COUPLING_TERMS_PER_POSITION * positionCount) return RESERVE_SHARE;
  if (arcExpressions(problem).size > 0) return LEADING_SHARE;
  // An order with no arcs has no near items, and one set has no places to choose from.
  const isCompiled = parts.some(({ outputs, exports }) => outputs.length + exports.length > 0);
  if (isOrderOnly) return isCompiled ? EVEN_SHARE : RESERVE_SHARE;
  if (families.every(({ collections }) => collections.length === 1)) return EVEN_SHARE;
  return earlier.some(({ name }) => name === "packing") ? EVEN_SHARE : LEADING_SHARE;
}

function describe({ graph }: Problem, families: readonly Family[], { coupling }: Decomposition): string {
  const sizes = new Map<string, number>();
  for (const { collections, itemCount } of families) {
    const key = `${graph.op(collections[0]) === Op.SetDecision ? "set" : "list"} ${itemCount}`;
    sizes.set(key, (sizes.get(key) ?? 0) + collections.length);
  }
  const groups = [...sizes].map(([key, count]) => {
    const [noun, itemCount] = key.split(" ");
    return `${counted(count, noun)} of ${counted(Number(itemCount), "item")}`;
  });
  const shown = groups.length > 3 ? [...groups.slice(0, 2), "others"] : groups;
  return [...shown, ...(coupling.length > 0 ? [counted(coupling.length, "coupling expression")] : [])].join(
    ", ",
  );
}
