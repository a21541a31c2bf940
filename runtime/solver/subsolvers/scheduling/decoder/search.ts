import type { Problem } from "../../../core/problem.ts";
import { type Costs, isBetter } from "../../../core/score.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import { TimeSlicer } from "../../../search/time-slicer.ts";
import type { Timeline } from "../../../structure/tasks/events.ts";
import { Annealing } from "./annealing.ts";
import { NominalSearch } from "./nominal/search.ts";

/** The nominal search's turns for each of the annealing's: while its schedules hold, while they help, and otherwise. */
const FAITHFUL_WEIGHT = 15;
const HELPFUL_WEIGHT = 1;
const IDLE_WEIGHT = 0.1;
/** A schedule holds if decoding it costs at most this share more. */
const FAITHFUL_LOSS = 0.002;

/** Shares turns between annealing on the decoder and the fast searches on the nominal problem. */
export class DecoderSearch implements Search {
  private annealing: Annealing;
  private nominal: NominalSearch | undefined;
  private nominalWeight = HELPFUL_WEIGHT;
  private hasTriedNominal = false;
  private proposedCosts: Costs = [];
  private readonly slicer = new TimeSlicer<"annealing" | "nominal">();

  constructor(
    private readonly problem: Problem,
    private readonly timeline: Timeline,
    private readonly session: Session,
  ) {
    this.annealing = new Annealing(problem, timeline, session, true);
    this.slicer.add("annealing");
  }

  /** Whether no other subsolver has a better solution. */
  get isLeading(): boolean {
    return this.session.bestCosts[0] > 0 || !isBetter(this.session.bestCosts, this.annealing.ownCosts);
  }

  run(): void {
    const { problem, timeline, session, slicer } = this;
    if (this.nominal && slicer.next() === "nominal") {
      this.runNominal(this.nominal);
      return;
    }
    this.annealing.run();
    slicer.charge("annealing", 1, 1);
    if (this.annealing.hasMisread) this.annealing = new Annealing(problem, timeline, session, false);
    else if (!this.hasTriedNominal && this.annealing.isOpened && !session.isOver) {
      this.hasTriedNominal = true;
      this.nominal = NominalSearch.start(problem, timeline, this.annealing.solution(), session);
      slicer.add("nominal");
    }
  }

  private runNominal(nominal: NominalSearch): void {
    const proposal = nominal.takeTurn();
    if (proposal) {
      const costs = this.annealing.adopt(proposal.assignment, proposal.costs);
      const holds = costs?.every(
        (cost, rank) => cost - proposal.costs[rank] <= FAITHFUL_LOSS * Math.abs(cost),
      );
      this.nominalWeight = holds && proposal.costs[0] === 0 ? FAITHFUL_WEIGHT : HELPFUL_WEIGHT;
      this.proposedCosts = costs ?? proposal.costs.map(() => Number.POSITIVE_INFINITY);
    }
    const isBehind = isBetter(this.annealing.annealedCosts, this.proposedCosts);
    const weight = isBehind
      ? Math.max(IDLE_WEIGHT, this.nominalWeight / FAITHFUL_WEIGHT)
      : this.nominalWeight;
    this.slicer.charge("nominal", 1, weight);
    if (nominal.isFinished) this.nominal = undefined;
  }
}
