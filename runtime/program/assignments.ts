/** The `name=value` arguments, which set globals before the program starts. */

import { UsageError } from "../stdlib/session/options.ts";
import { mapOf, parseFloatText, parseIntText, type Value } from "../values/index.ts";

const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const QUOTED = /^"([^"]*)"$/;
const DRIVE_PATH = /^[A-Za-z]:[\\/]/;
/** A comma with an even number of quotes after it, so outside any. */
const SEPARATOR = /,(?=(?:[^"]*"[^"]*")*[^"]*$)/;
const KEYED = /^("[^"]*"|[^":]+):(.*)$/s;

function parseScalar(text: string): Value {
  if (NUMBER.test(text)) return parseIntText(text) ?? parseFloatText(text) ?? text;
  if (text === "true" || text === "false") return text === "true";
  return QUOTED.exec(text)?.[1] ?? text;
}

function parseValue(text: string): Value {
  const entries = text.split(text.includes('"') ? SEPARATOR : ",").map((entry) => {
    const keyed = DRIVE_PATH.test(entry) ? null : KEYED.exec(entry);
    return { key: keyed ? parseScalar(keyed[1]) : undefined, value: parseScalar(keyed ? keyed[2] : entry) };
  });
  if (entries.length === 1 && entries[0].key === undefined) return entries[0].value;
  const map = mapOf([]);
  for (const { key, value } of entries) {
    if (key === undefined) map.add(value);
    else map.set(key, value);
  }
  return map;
}

export function parseAssignment(argument: string): readonly [name: string, value: Value] {
  const match = ASSIGNMENT.exec(argument);
  if (match) return [match[1], parseValue(match[2])];
  throw new UsageError(
    argument.startsWith("-") ? `Unknown option '${argument}'.` : `Expected name=value, not '${argument}'.`,
  );
}
