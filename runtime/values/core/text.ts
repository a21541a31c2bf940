import { LspMap } from "./map.ts";
import { formatFloat } from "./number-text.ts";
import { isDouble, numberOf } from "./numbers.ts";
import { type Value, WholeFloat } from "./value.ts";

/** What `print` writes and `+` appends. It never fails. */
export function toText(value: Value): string {
  switch (typeof value) {
    case "string":
      return value;
    case "number":
      return Number.isSafeInteger(value) ? String(value) : formatFloat(value);
    case "bigint":
      return String(value);
    case "boolean":
      return value ? "1" : "0";
    case "undefined":
      return "nil";
    case "function":
      return "function";
  }
  if (value instanceof WholeFloat) return formatFloat(value.value);
  if (value instanceof LspMap) return mapText(value);
  return value.text?.() ?? value.type.name;
}

interface OpenMap {
  map: LspMap;
  /** Keys and values in turn. */
  parts: Value[];
  written: number;
}

/** Keeps its own stack, since maps may nest deeper than JavaScript's, and may contain themselves. */
function mapText(root: LspMap): string {
  const path: OpenMap[] = [];
  const onPath = new Set<LspMap>();
  const open = (map: LspMap): string => {
    if (onPath.has(map)) return "{...}";
    onPath.add(map);
    path.push({ map, parts: map.keys().flatMap((key) => [key, map.get(key)]), written: 0 });
    return "{";
  };

  let text = open(root);
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    if (top.written === top.parts.length) {
      text += "}";
      onPath.delete(top.map);
      path.pop();
      continue;
    }
    if (top.written > 0) text += top.written % 2 === 1 ? ": " : ", ";
    const part = top.parts[top.written++];
    text += part instanceof LspMap ? open(part) : toText(part);
  }
  return text;
}

/** The kind of a value as a message names it: "an int", "nil". */
export function typeName(value: Value): string {
  if (value === undefined) return "nil";
  if (typeof value === "boolean") return "a boolean";
  if (typeof value === "string") return "a string";
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value instanceof WholeFloat) return isDouble(value) ? "a float" : "an int";
  if (value instanceof LspMap) return "a map";
  const { name } = value.type;
  if (name === "HxExpression") return "a model expression";
  return `${/^(?:[aeiou]|Hx)/i.test(name) ? "an" : "a"} ${name}`;
}

const LONGEST_QUOTE = 40;

/** A value as a message names it when its content matters: `the int 5`, `the string "x"`. */
export function describeValue(value: Value): string {
  if (typeof value === "string") return `the string ${quote(value)}`;
  if (typeof value === "boolean") return String(value);
  if (numberOf(value) === undefined) return typeName(value);
  return `the ${isDouble(value) ? "float" : "int"} ${toText(value)}`;
}

export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);
}
