import { type Address, parseCellName } from "../core/addresses.ts";
import { childOf, childrenOf, type Element } from "../core/archive.ts";
import type { SheetContent } from "../core/sheet.ts";
import { shiftReferences } from "./references.ts";

/** A formula element, and the cell that holds it. */
export interface PlacedFormula extends Address {
  readonly element: Element;
}

export function formulasIn(data: Element): PlacedFormula[] {
  const formulas: PlacedFormula[] = [];
  let r = -1;
  for (const row of childrenOf(data, "row")) {
    r = Number(row.getAttribute("r") || r + 2) - 1;
    let c = -1;
    for (const cell of childrenOf(row, "c")) {
      ({ c, r } = parseCellName(cell.getAttribute("r") ?? "") ?? { c: c + 1, r });
      const element = childOf(cell, "f");
      if (element !== undefined) formulas.push({ element, c, r });
    }
  }
  return formulas;
}

/** A formula that was filled down is stored in its first cell only. If that goes, the others need their own. */
export function spellOutOrphans(formulas: readonly PlacedFormula[], edited: SheetContent["edited"]): void {
  const shared = formulas.filter(({ element }) => element.getAttribute("t") === "shared");
  const lost = new Map<string | null, Address & { readonly text: string }>();
  for (const { element, c, r } of shared) {
    const text = element.textContent;
    if (text && element.hasAttribute("ref") && edited.get(r)?.has(c))
      lost.set(element.getAttribute("si"), { text, c, r });
  }
  for (const { element, c, r } of shared) {
    const first = lost.get(element.getAttribute("si"));
    if (first === undefined) continue;
    for (const attribute of ["t", "si", "ref"]) element.removeAttribute(attribute);
    element.textContent = shiftReferences(first.text, c - first.c, r - first.r);
  }
}

/** The areas of the formulas that fill several cells at once, of which the program wrote some but not all. */
export function partlyEditedArrays(
  formulas: readonly PlacedFormula[],
  edited: SheetContent["edited"],
): string[] {
  return formulas.flatMap(({ element }) => {
    const area = element.getAttribute("ref") ?? "";
    const [start, end] = area.split(":").map(parseCellName);
    if (!["array", "dataTable"].includes(element.getAttribute("t") ?? "") || !start || !end) return [];
    let count = 0;
    for (let r = start.r; r <= end.r; r++) {
      for (const c of edited.get(r) ?? []) if (c >= start.c && c <= end.c) count++;
    }
    return count > 0 && count < (end.r - start.r + 1) * (end.c - start.c + 1) ? [area] : [];
  });
}
