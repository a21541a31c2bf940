import { type Output, openOutput, stderr } from "../../host/output.ts";
import { type Span, StatusLine } from "../../host/status-line.ts";
import { type Colours, coloursFor } from "../../host/terminal.ts";
import { counted } from "../../solver/core/number-text.ts";
import type { Progress, Settings } from "../../solver/index.ts";
import { standingOf } from "../../solver/portfolio/log-lines.ts";

/** Where a search's log goes. On a terminal, one live line stands for the periodic ones; a file gets them all. */
export class SearchLog {
  private readonly file: Output | undefined;
  private readonly live: StatusLine | undefined;

  constructor(
    private readonly settings: Settings,
    path: string | undefined,
  ) {
    this.file = path === undefined ? undefined : openOutput(path, { append: true });
    this.live = settings.verbosity > 0 ? StatusLine.open() : undefined;
  }

  add(line: string): void {
    stderr.write(`${line}\n`);
    this.addToFile(line);
  }

  addPeriodic(line: string): void {
    if (this.live) this.addToFile(line);
    else this.add(line);
  }

  show(progress: Progress): void {
    this.live?.draw(this.spansOf(progress, coloursFor()));
  }

  close(): void {
    this.live?.clear();
    this.file?.close();
  }

  private addToFile(line: string): void {
    this.file?.write(`${line}\n`);
    this.file?.flush();
  }

  /** What matters least comes last, where a narrow terminal cuts. */
  private spansOf(progress: Progress, { dim, green, yellow }: Colours): Span[] {
    return [
      [`${progress.seconds.toFixed(1).padStart(5)} s  `],
      [standingOf(progress, this.settings), progress.violation === 0 ? green : yellow],
      [`  ${counted(progress.iterations, "iteration")}`, dim],
    ];
  }
}
