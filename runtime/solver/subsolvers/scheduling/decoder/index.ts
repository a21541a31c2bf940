import { Op } from "../../../../model/index.ts";
import { counted } from "../../../core/number-text.ts";
import { isCollectionDecision, type Problem } from "../../../core/problem.ts";
import { COMPLETE_SHARE, type Subsolver } from "../../../core/subsolver.ts";
import { NONE } from "../../../structure/expressions/dependencies.ts";
import { timelineOf } from "../../../structure/tasks/events.ts";
import { unreadViolations } from "../../../structure/tasks/unread.ts";
import { DecoderSearch } from "./search.ts";

const LEADING_SHARE = 15;
const TRAILING_SHARE = 2;
const LEADING_SHARE_BESIDE_RECOGNISED = 4;
const TRAILING_SHARE_BESIDE_RECOGNISED = 0.7;
const RESERVE_SHARE = 0.05;
const MOST_NUMBERS_PER_EVENT = 10;

/** Lists with many numbers, of which few are times, are routes whose trips follow each other. */
function areTimesIncidental({ graph, decisions }: Problem, eventCount: number): boolean {
  const numbers = decisions.filter((node) => !isCollectionDecision(graph, node));
  const wide = numbers.filter((node) => graph.op(node) !== Op.BoolDecision);
  return numbers.length < decisions.length && wide.length > MOST_NUMBERS_PER_EVENT * eventCount;
}

/** Searches orders and modes of any tasks, and leaves their times to a decoder. */
export const decoderSubsolver: Subsolver = {
  name: "decoder",
  plan(problem, earlier = []) {
    const recognised = earlier.find(({ name }) => name === "scheduling")?.plan;
    if (recognised && recognised.share({ index: 0, count: 1 }) >= COMPLETE_SHARE) return undefined;
    const timeline = timelineOf(problem);
    if (!timeline) return undefined;
    const ends = timeline.events.filter(({ base }) => base !== NONE).length;
    const starts = counted(timeline.events.length - ends, "start");
    const isReserve = areTimesIncidental(problem, timeline.events.length);
    let search: DecoderSearch | undefined;
    return {
      structure: ends === 0 ? starts : `${starts} and ${counted(ends, "free length")}`,
      residual: () => ({ violations: unreadViolations(problem, timeline) }),
      share() {
        if (isReserve) return RESERVE_SHARE;
        if (!recognised) return search?.isLeading === false ? TRAILING_SHARE : LEADING_SHARE;
        return search?.isLeading === false
          ? TRAILING_SHARE_BESIDE_RECOGNISED
          : LEADING_SHARE_BESIDE_RECOGNISED;
      },
      start(session) {
        search = new DecoderSearch(problem, timeline, session);
        return search;
      },
    };
  },
  refusal: (problem) => ({
    reason: timelineOf(problem)
      ? "scheduling suits the model better"
      : "it found no numbers that are compared with each other as the times of tasks are",
  }),
};
