import { inspect } from "node:util";

/** Calls the host's callbacks, and keeps the first error that one throws or rejects with. */
export class Callbacks {
  failure: { readonly error: unknown } | undefined;
  private pending = 0;
  private onIdle: (() => void) | undefined;
  private isOver = false;

  constructor(private onFailure: () => void) {}

  call<Event>(callback: ((event: Event) => unknown) | undefined, event: Event): void {
    if (this.failure) return;
    try {
      const result = callback?.(event);
      if (typeof (result as PromiseLike<unknown> | undefined)?.then !== "function") return;
      this.pending++;
      Promise.resolve(result)
        .catch((error) => this.fail(error))
        .then(() => --this.pending === 0 && this.onIdle?.());
    } catch (error) {
      this.fail(error);
    }
  }

  /** Waits for async callbacks, which may yet fail. Not for ever, since one may be waiting for the run itself. */
  async finish(seconds: number): Promise<void> {
    if (this.pending > 0 && !this.failure) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.onIdle = resolve;
        this.onFailure = resolve;
        timer = setTimeout(resolve, 1000 * seconds);
      });
      clearTimeout(timer);
    }
    this.isOver = true;
  }

  private fail(error: unknown): void {
    if (this.failure) return;
    this.failure = { error };
    if (this.isOver)
      process.emitWarning(`A callback failed after its run had ended: ${inspect(error)}`, "LspWarning");
    else this.onFailure();
  }
}
