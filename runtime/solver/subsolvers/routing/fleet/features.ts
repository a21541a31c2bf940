import type { Feature } from "../../../search/local-search.ts";
import type { State } from "./state.ts";
import type { Translator } from "./translator.ts";

/** The recognised cost, which the routes keep current as they are edited. */
export class RouteCost implements Feature {
  constructor(
    private readonly state: State,
    private readonly translator: Translator,
  ) {}

  delta(): number {
    return this.state.change();
  }

  commit(): void {
    this.translator.noteChanges();
    this.state.commit();
  }

  rollback(): void {
    this.state.rollback();
  }
}

/** The recognised limits. Checking them reads the touched routes whole, so it waits until the cost has passed. */
export class RouteLimits implements Feature {
  readonly maxGain = 0;

  constructor(private readonly state: State) {}

  delta(): number {
    return this.state.isUnchanged() || !this.state.isFeasible() ? Number.POSITIVE_INFINITY : 0;
  }

  commit(): void {}

  rollback(): void {}
}
