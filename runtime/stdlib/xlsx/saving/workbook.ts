import { posix } from "node:path";
import { Archive, append, childOf, childrenOf, type Element, remove } from "../core/archive.ts";
import { escapeText } from "../core/escapes.ts";
import { linkOfKind, linksPathOf, targetOf, WorkbookParts } from "../core/parts.ts";
import type { SheetContent } from "../core/sheet.ts";
import { DateStyles } from "./date-styles.ts";
import { editWorksheet } from "./worksheet.ts";

const CONTENT_TYPES = "[Content_Types].xml";
const WORKSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml";
/** The children of a workbook element that must come before `calcPr`. */
const BEFORE_CALCULATION = ["definedNames", "externalReferences", "functionGroups", "sheets"];

/** The original file with these sheets and their edits. All else in it stays as it was. */
export function editedWorkbook(original: Uint8Array, sheets: readonly SheetContent[]): Uint8Array {
  const archive = new Archive(original);
  const workbook = new Workbook(archive);
  const originals = workbook.sheets();
  const isUntouched = sheets.every(
    ({ originalPosition, edited }) => originalPosition !== undefined && edited.size === 0,
  );
  if (isUntouched && sheets.length === originals.length) return original;
  for (const [position, sheet] of originals.entries()) {
    if (!sheets.some(({ originalPosition }) => originalPosition === position)) workbook.deleteSheet(sheet);
  }
  const dateStyles = new DateStyles(() => workbook.styles());
  for (const content of sheets) {
    const { name, originalPosition, edited } = content;
    const sheet = originalPosition === undefined ? workbook.addSheet(name) : originals[originalPosition];
    if (edited.size > 0) editWorksheet(workbook.worksheet(sheet), content, dateStyles);
  }
  workbook.requestRecalculation();
  return archive.toBytes();
}

class Workbook extends WorkbookParts {
  worksheet(sheet: Element): Element {
    return this.archive.open(this.pathOfSheet(sheet));
  }

  styles(): Element | undefined {
    const path = this.pathOfKind("styles");
    return path === undefined ? undefined : this.archive.open(path);
  }

  addSheet(name: string): Element {
    const pathOf = (id: number): string => posix.join(this.folder, `worksheets/sheet${id}.xml`);
    let id = 1 + Math.max(0, ...this.sheets().map((sheet) => Number(sheet.getAttribute("sheetId"))));
    while (this.archive.has(pathOf(id)) || this.linkWithId(`sheet${id}`)) id++;

    this.archive.add(pathOf(id), `<worksheet xmlns="${this.root.namespaceURI}"><sheetData/></worksheet>`);
    append(this.archive.open(CONTENT_TYPES), "Override", {
      PartName: `/${pathOf(id)}`,
      ContentType: WORKSHEET_TYPE,
    });
    const link = {
      Id: `sheet${id}`,
      Type: `${this.linkNamespace}/worksheet`,
      Target: `worksheets/sheet${id}.xml`,
    };
    append(this.links, "Relationship", link);
    const list = childOf(this.root, "sheets") ?? append(this.root, "sheets");
    const sheet = append(list, "sheet", { name: escapeText(name), sheetId: String(id) });
    sheet.setAttributeNS(this.linkNamespace, "r:id", link.Id);
    return sheet;
  }

  deleteSheet(sheet: Element): void {
    // Named ranges and the open tab refer to sheets by position.
    const position = this.sheets().indexOf(sheet);
    const names = childOf(this.root, "definedNames");
    for (const name of childrenOf(names, "definedName")) {
      const owner = Number(name.getAttribute("localSheetId") ?? -1);
      if (owner === position) remove(name);
      else if (owner > position) name.setAttribute("localSheetId", String(owner - 1));
    }
    if (childOf(names, "definedName") === undefined) remove(names);
    for (const view of childrenOf(childOf(this.root, "bookViews"), "workbookView")) {
      for (const tab of ["activeTab", "firstSheet"]) {
        const shown = Number(view.getAttribute(tab));
        if (shown > 0 && shown >= position) view.setAttribute(tab, String(shown - 1));
      }
    }
    this.deletePart(this.linkOf(sheet));
    remove(sheet);
  }

  /** The saved results of formulas, and the saved order of computing them, may no longer hold. */
  requestRecalculation(): void {
    this.deletePart(linkOfKind(this.links, "calcChain"));
    let settings = childOf(this.root, "calcPr");
    if (settings === undefined) {
      const [previous] = BEFORE_CALCULATION.flatMap((name) => childrenOf(this.root, name));
      const following = previous.nextSibling;
      settings = append(this.root, "calcPr");
      this.root.insertBefore(settings, following);
    }
    settings.setAttribute("fullCalcOnLoad", "1");
  }

  private deletePart(link: Element | undefined): void {
    if (link === undefined) return;
    const path = targetOf(link, this.folder);
    this.archive.delete(path);
    this.archive.delete(linksPathOf(path));
    const types = childrenOf(this.archive.open(CONTENT_TYPES), "Override");
    remove(types.find((type) => type.getAttribute("PartName") === `/${path}`));
    remove(link);
  }
}
