import type { Problem } from "../../core/problem.ts";
import type { Search, Session, Subsolver } from "../../core/subsolver.ts";
import { inTurns, type Steps, takeTurn, type WeightedSearch } from "../../search/time-slicer.ts";
import { describeScheduling, recogniseScheduling } from "../../structure/scheduling/index.ts";
import type { Scheduling, Task } from "../../structure/scheduling/scheduling.ts";
import { boundsOf } from "./bounds.ts";
import { hasResidual, needsTimetable, ScheduleEvaluator } from "./core/evaluator.ts";
import { setupRanges } from "./core/setups.ts";
import { startDisjunctiveSearches } from "./disjunctive/index.ts";
import { searchProject } from "./project/index.ts";
import { startShopSearches } from "./shop/index.ts";
import { Shop } from "./shop/shop.ts";
import { TimetableSearch } from "./timetable/index.ts";

const WHOLE_SHARE = 30;
const PARTIAL_SHARE = 4;
/** With a residual, once it is known whether that decides most steps. */
const LEADING_SHARE = 12;
const MISLED_SHARE = 1;
/** Against 1 for timetables: the genetic algorithm's, on a plain makespan, on other costs, and where it is misled. */
const MAKESPAN_WEIGHT = 10;
const EVEN_WEIGHT = 1;
const IDLE_WEIGHT = 0.1;

/** Searches orders of tasks, and derives their start times. */
export const scheduleSubsolver: Subsolver = {
  name: "scheduling",
  plan(problem) {
    const scheduling = recogniseScheduling(problem);
    if (!scheduling) return undefined;
    const isWhole =
      scheduling.otherDecisions.length === 0 && !hasResidual(scheduling) && !scheduling.cutsLengths;
    let timetables: TimetableSearch | undefined;
    const partialShare = (): number => {
      if (!timetables || scheduling.cutsLengths) return PARTIAL_SHARE;
      return timetables.residualShare > 0.5 ? MISLED_SHARE : LEADING_SHARE;
    };
    return {
      structure: describeScheduling(scheduling),
      residual: () => ({
        violations: scheduling.residualViolations,
        terms: scheduling.objectives.flatMap(({ residual }) => residual.map(([term]) => term)),
        expressions: scheduling.otherDecisions,
      }),
      share: () => (isWhole ? WHOLE_SHARE : partialShare()),
      start: (session) =>
        start(problem, scheduling, session, () => {
          timetables = new TimetableSearch(problem, scheduling, session);
          return timetables.search();
        }),
    };
  },
  refusal: () => ({ reason: "it found no tasks that share a machine or a resource" }),
};

function start(
  problem: Problem,
  scheduling: Scheduling,
  session: Session,
  searchTimetables: () => Steps,
): Search {
  const setups = setupRanges(scheduling);
  const bounds = scheduling.isNarrowed ? [] : boundsOf(problem, scheduling, setups);
  bounds.forEach((bound, rank) => {
    if (Number.isFinite(bound)) session.proveBound(rank, bound);
  });
  const shop = Shop.of(scheduling, setups);
  const isExact = !hasResidual(scheduling) && !needsTimetable(scheduling);
  const searches = shop
    ? startShopSearches(problem, shop, session)
    : startProjectSearch(problem, scheduling, session);
  const isShopEnough = shop && scheduling.tasks.every(({ breaks }) => breaks.length === 0);
  if (!isExact || !(shop ? isShopEnough : isPlainMakespan(scheduling))) {
    const steps = searchTimetables();
    const timetables = { takeTurn: () => takeTurn(steps, session), weight: () => 1 };
    // It goes first unless another search has a feasible schedule already.
    searches.splice(session.bestCosts[0] === 0 ? searches.length : 0, 0, timetables);
  }
  const isMakespanAlone =
    isPlainMakespan(scheduling) &&
    scheduling.objectives[0].startCosts.length === 0 &&
    !hasResidual(scheduling);
  if (isMakespanAlone && !(shop && isExact))
    searches.push(
      ...startDisjunctiveSearches(scheduling, new ScheduleEvaluator(problem, scheduling, session), session),
    );
  return inTurns(searches);
}

function startProjectSearch(problem: Problem, scheduling: Scheduling, session: Session): WeightedSearch[] {
  if (scheduling.tasks.some(({ blocksUntil }) => blocksUntil !== undefined)) return [];
  const evaluator = new ScheduleEvaluator(problem, scheduling, session);
  const steps = searchProject(scheduling, evaluator, session);
  const ownWeight = isPlainMakespan(scheduling) ? MAKESPAN_WEIGHT : EVEN_WEIGHT;
  return [
    { takeTurn: () => takeTurn(steps, session), weight: () => (evaluator.isPlain ? ownWeight : IDLE_WEIGHT) },
  ];
}

/** Forward-backward improvement is at its best on these. */
function isPlainMakespan({ objectives, tasks }: Scheduling): boolean {
  const hasChoice = ({ modes, isOptional }: Task): boolean =>
    isOptional || modes.filter(({ calendar }) => calendar?.sequel === undefined).length > 1;
  return objectives.length === 1 && objectives[0].endCosts.length === 1 && !tasks.some(hasChoice);
}
