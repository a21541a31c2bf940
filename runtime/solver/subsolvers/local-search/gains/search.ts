import type { Problem } from "../../../core/problem.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import type { CostModel, Slices } from "../../../structure/costs/core/costs.ts";
import { type Division, isWhole } from "../../../structure/costs/division.ts";
import { Annealer } from "./annealer.ts";
import type { Tables } from "./core/structure.ts";
import { FacilityTables } from "./minima/tables.ts";
import { PairTables } from "./pairs/tables.ts";
import { PlacementTables } from "./placement/tables.ts";

/** Set-up yields after microseconds of work, and looking at the clock costs as much. */
const SLICES_PER_LOOK = 16;

/** Fills the tables over as many turns as that takes, then anneals. */
export class GainSearch implements Search {
  private readonly setUp: Slices<CostModel | undefined>;
  private annealer: Annealer | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly division: Division,
    private readonly session: Session,
  ) {
    this.setUp = division.structure.tabulate();
  }

  run(): void {
    const { problem, division, session } = this;
    for (let slices = 1; !this.annealer; slices++) {
      const { done, value: model } = this.setUp.next();
      if (done && !model) return;
      if (done && model) this.annealer = new Annealer(problem, division, this.tablesOf(model), session);
      else if (slices % SLICES_PER_LOOK === 0 && !session.proceed(0)) return;
    }
    this.annealer.run();
  }

  private tablesOf(model: CostModel): Tables {
    const { random } = this.session;
    if (model.kind === "placement") return new PlacementTables(model);
    if (model.kind === "facilities")
      return new FacilityTables(model.location, model.encoding, model.leastOpen, random);
    return new PairTables(this.problem, model, model.cardinalities, random, !isWhole(this.division));
  }
}
