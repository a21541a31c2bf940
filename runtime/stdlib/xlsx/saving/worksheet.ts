import { warn } from "../../formats/catalogue.ts";
import { type Address, nameOfCell, parseCellName } from "../core/addresses.ts";
import { append, childOf, childrenOf, type Element, remove } from "../core/archive.ts";
import type { Cell } from "../core/cells.ts";
import { escapeText } from "../core/escapes.ts";
import type { SheetContent } from "../core/sheet.ts";
import type { DateStyles } from "./date-styles.ts";
import { formulasIn, partlyEditedArrays, spellOutOrphans } from "./formulas.ts";

/** How the rows of a sheet, or the cells of a row, state their position. */
interface Numbering {
  readonly element: string;
  read(label: string): number;
  write(position: number): string;
}

const ROWS: Numbering = { element: "row", read: (label) => Number(label) - 1, write: (r) => String(r + 1) };

function cellsOfRow(r: number): Numbering {
  return {
    element: "c",
    read: (label) => (parseCellName(label) as Address).c,
    write: (c) => nameOfCell({ c, r }),
  };
}

/** Writes the edited cells into a worksheet's XML. Each keeps the style of its place. */
export function editWorksheet(
  root: Element,
  { cells, edited, place }: SheetContent,
  dateStyles: DateStyles,
): void {
  const data = childOf(root, "sheetData");
  if (data === undefined) throw new Error("a chart sheet has no cells");
  // Optional, like the spans of a row, and wrong once cells are added.
  remove(childOf(root, "dimension"));
  const columns = childrenOf(childOf(root, "cols"), "col");
  const formulas = formulasIn(data);
  for (const area of partlyEditedArrays(formulas, edited)) {
    const hint =
      "A spreadsheet will drop the formula, or overwrite the new values. Write all of these cells or none.";
    warn(place, `only some of the cells ${area} were written, which one array formula fills`, hint);
  }
  spellOutOrphans(formulas, edited);

  const editCell = (element: Element, row: Element, address: Address, isNew: boolean): Element => {
    const cell = cells.get(nameOfCell(address));
    const style = (isNew ? inheritedStyle(row, columns, address.c) : element.getAttribute("s")) ?? "0";
    writeCell(element, cell, cell?.isDate ? dateStyles.styleFor(style, Number(cell.content)) : style);
    return element;
  };
  const editedData = editChildren(data, ROWS, edited.keys(), (row, r) => {
    row.removeAttribute("spans");
    return editChildren(row, cellsOfRow(r), edited.get(r) ?? [], (element, c, isNew) =>
      editCell(element, row, { c, r }, isNew),
    );
  });
  if (editedData !== data) root.replaceChild(editedData, data);
}

/** Edits the children at these positions, adding missing ones. Gives the parent, or a copy that is in order. */
function editChildren(
  parent: Element,
  { element, read, write }: Numbering,
  positions: Iterable<number>,
  edit: (child: Element, position: number, isNew: boolean) => Element,
): Element {
  const children = new Map<number, Element>();
  let last = -1;
  for (const child of childrenOf(parent, element)) {
    const label = child.getAttribute("r");
    last = label ? read(label) : last + 1;
    if (!label) child.setAttribute("r", write(last));
    // Some programs state a row again for each of its cells.
    const earlier = element === ROWS.element ? children.get(last) : undefined;
    if (earlier === undefined) children.set(last, child);
    else {
      for (const cell of childrenOf(child, "c")) earlier.appendChild(cell);
      remove(child);
    }
  }

  const others = [...parent.childNodes].filter(
    (node) => node.localName !== element && node.nodeType !== node.TEXT_NODE,
  );
  let needsCopy = false;
  for (const position of [...positions].sort((a, b) => a - b)) {
    const found = children.get(position);
    const child = found ?? append(parent, element, { r: write(position) });
    const result = edit(child, position, found === undefined);
    if (result !== child || (found === undefined && (position < last || others.length > 0))) needsCopy = true;
    children.set(position, result);
  }
  if (!needsCopy) return parent;
  // Copies, because the library takes linear time to move one child.
  const sorted = [...children].sort(([a], [b]) => a - b).map(([, child]) => child.cloneNode(true));
  const replacement = parent.cloneNode(false) as Element;
  for (const child of sorted) replacement.appendChild(child);
  for (const other of others) replacement.appendChild(other.cloneNode(true));
  return replacement;
}

function inheritedStyle(
  row: Element,
  columns: readonly Element[],
  column: number,
): string | null | undefined {
  const covers = (span: Element): boolean =>
    Number(span.getAttribute("min")) <= column + 1 && column < Number(span.getAttribute("max"));
  return row.getAttribute("s") ?? columns.find(covers)?.getAttribute("style");
}

function writeCell(element: Element, cell: Cell | undefined, style: string): void {
  while (element.firstChild) element.removeChild(element.firstChild);
  for (const attribute of ["t", "cm", "vm"]) element.removeAttribute(attribute);
  if (style !== "0") element.setAttribute("s", style);
  const content = cell?.content;
  if (content === undefined) return;
  if (typeof content === "string") {
    // An inline string is text to every spreadsheet, even when it starts with `=`.
    element.setAttribute("t", "inlineStr");
    append(append(element, "is"), "t", { "xml:space": "preserve" }).textContent = escapeText(content);
  } else if (Number.isNaN(content)) {
    element.setAttribute("t", "e");
    append(element, "v").textContent = "#NUM!";
  } else {
    if (typeof content === "boolean") element.setAttribute("t", "b");
    append(element, "v").textContent = String(Number(content));
  }
}
