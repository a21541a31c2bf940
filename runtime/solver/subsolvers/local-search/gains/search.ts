import type { Problem } from "../../../core/problem.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import { Annealer } from "./annealer.ts";
import { type Division, isWhole } from "./division.ts";
import type { Slices, Tables } from "./structure.ts";

/** Set-up yields after microseconds of work, and looking at the clock costs as much. */
const SLICES_PER_LOOK = 16;

/** Fills the tables over as many turns as that takes, then anneals. */
export class GainSearch implements Search {
  private readonly setUp: Slices<Tables | undefined>;
  private annealer: Annealer | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly division: Division,
    private readonly session: Session,
  ) {
    this.setUp = division.structure.tabulate(session.random, isWhole(division));
  }

  run(): void {
    const { problem, division, session } = this;
    for (let slices = 1; !this.annealer; slices++) {
      const { done, value: tables } = this.setUp.next();
      if (done && !tables) return;
      if (done && tables) this.annealer = new Annealer(problem, division, tables, session);
      else if (slices % SLICES_PER_LOOK === 0 && !session.proceed(0)) return;
    }
    this.annealer.run();
  }
}
