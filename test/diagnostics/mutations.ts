import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { lex } from "../../src/ast/recognize.ts";
import { Reporter, SourceFile } from "../../src/diagnostics/index.ts";
import { parseModule } from "../../src/parse/parse.ts";

export interface Slip {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export const examples = readdirSync("examples", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".lsp"))
  .sort()
  .map((path) => readFileSync(join("examples", path), "utf8"));

const STRAYS = [";", ",", "(", ")", "[", "]", "{", "}", "=", "*", ".", ":", "x", "1", "if", "'", "@", '"'];

/** Ways to spoil a token. `pick` chooses at random. */
export const MUTATIONS = {
  "a token is missing": () => " ",
  "a token is doubled": (image) => `${image} ${image}`,
  "a token is mistyped": (_, pick) => `${pick(STRAYS)} `,
  "a token is surplus": (image, pick) => `${pick(STRAYS)} ${image}`,
  "a ';' is missing": (image) => (image === ";" ? "" : undefined),
  "a bracket is missing": (image) => (/^[()[\]]$/.test(image) ? " " : undefined),
  "a brace is missing": (image) => (/^[{}]$/.test(image) ? "" : undefined),
  "a quote is missing": (image, pick) =>
    image[0] === '"' ? pick([image.slice(1), image.slice(0, -1)]) : undefined,
};

export function slipsOf(source, mutate, pick): Slip[] {
  return lex(source).tokens.flatMap(({ image, startOffset: start }) => {
    const text = mutate(image, pick);
    return text === undefined ? [] : { start, end: start + image.length, text };
  });
}

export function spoil(source: string, slips: readonly Slip[]): string {
  return slips
    .toSorted((a, b) => b.start - a.start)
    .reduce((text, slip) => text.slice(0, slip.start) + slip.text + text.slice(slip.end), source);
}

export function syntaxErrors(text: string) {
  const reporter = new Reporter(new SourceFile("spoilt.lsp", text));
  parseModule(reporter);
  return reporter.inSourceOrder();
}

export const lineOf = (source: string, { start }: Slip): number => source.slice(0, start).split("\n").length;

/** An error points at a slip if it is within a line of it, or its hint names that line. */
export function pointsAt({ line, hint }, slipLine: number): boolean {
  const named = Number(/line (\d+)/.exec(hint)?.[1]);
  return [line, named].some((told) => Math.abs(told - slipLine) <= 1);
}
