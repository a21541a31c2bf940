// The shapes of repair that several kinds of guess share.
import { CLOSER_OF, type Draft, type Repair } from "./draft.ts";

export function inserting(draft: Draft, at: number, text: string, message: string, hint: string): Repair {
  return { from: at, to: at, text, span: draft.gapBefore(at), message, hint };
}

export function replacing(draft: Draft, at: number, text: string, message: string, hint: string): Repair {
  return { from: at, to: at + 1, text, span: draft.span(at), message, hint };
}

export function removal(draft: Draft, at: number): Repair {
  return replacing(draft, at, "", `There is no place for ${draft.describe(at)} here.`, "Remove it.");
}

const STAND_INS = {
  "a name or a value": "x",
  "';'": ";",
  "an operator": "*",
  "'('": "(",
  "'['": "[",
  "'.'": ".",
  "')'": ")",
  "']'": "]",
};

export function* substitutions(draft: Draft, at: number): Generator<Repair> {
  for (const [what, text] of Object.entries(STAND_INS)) {
    // Any keyword may follow a dot, so one at the end of a line would swallow the next statement.
    if (text === "." && draft.startsLine(at + 1)) continue;
    yield replacing(draft, at, text, `Expected ${what} but found ${draft.describe(at)}.`, "Replace it.");
  }
}

export function unopened(draft: Draft, closer: number): Repair {
  const image = draft.image(closer);
  const [opener] = [...CLOSER_OF].find(([, closing]) => closing === image) ?? [];
  const hint = `Remove it, or add the '${opener}' that it should close.`;
  return replacing(draft, closer, "", `This '${image}' closes nothing.`, hint);
}
