/** Writes a model for other solvers, if it can be stated exactly as a mixed-integer linear program. */
import type { Model, Node } from "../../model/index.ts";
import { lineariseExactly } from "../structure/linear/index.ts";
import { Layout } from "./layout.ts";
import { lpLines } from "./lp.ts";
import { mpsLines } from "./mps.ts";
import { Names } from "./names.ts";
import { evidentObstacle, type Obstacle, obstacleOf } from "./obstacle.ts";
import { restate } from "./restatement.ts";
import type { Format } from "./sheet.ts";

export type { Obstacle };

export interface ExportRequest {
  readonly format: Format;
  readonly title: string;
  /** What the program calls its expressions. */
  readonly labels: ReadonlyMap<Node, string>;
}

export interface Exported {
  readonly bytes: Uint8Array;
  readonly columns: number;
  readonly rows: number;
  /** False when the numbers are too far apart for a solver's usual tolerances. */
  readonly isWellScaled: boolean;
}

/** A file may be longer than the longest string. */
const CHUNK_LENGTH = 1 << 16;

export function exportModel(model: Model, { format, title, labels }: ExportRequest): Exported | Obstacle {
  const obstacle = evidentObstacle(model);
  if (obstacle) return obstacle;
  const restated = restate(model, model.constraints.keys());
  const linear = lineariseExactly(restated);
  if ("flaw" in linear) return obstacleOf(model, restated, linear);
  const sheet = new Layout(model, labels, new Names(format), restated, linear).sheet(title);
  const bytes = bytesOf(format === "lp" ? lpLines(sheet) : mpsLines(sheet));
  return { bytes, columns: sheet.columns.length, rows: sheet.rows.length, isWellScaled: linear.isWellScaled };
}

function bytesOf(lines: Iterable<string>): Uint8Array {
  const chunks: Buffer[] = [];
  let text = "";
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < CHUNK_LENGTH) continue;
    chunks.push(Buffer.from(text));
    text = "";
  }
  return Buffer.concat([...chunks, Buffer.from(text)]);
}
