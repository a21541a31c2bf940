import { posix } from "node:path";
import { type Archive, childOf, childrenOf, type Element } from "./archive.ts";

export function linksPathOf(part: string): string {
  return posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
}

export function linkOfKind(links: Element, kind: string): Element | undefined {
  return childrenOf(links, "Relationship").find((link) => link.getAttribute("Type")?.endsWith(`/${kind}`));
}

export function targetOf(link: Element | undefined, folder: string): string {
  return posix.resolve("/", folder, link?.getAttribute("Target")?.replaceAll("\\", "/") ?? "").slice(1);
}

function linkIdOf(sheet: Element): string | undefined {
  return [...sheet.attributes].find(({ localName, prefix }) => localName === "id" && prefix)?.value;
}

/** Finds the parts of a workbook by following its links, since their names are free. */
export class WorkbookParts {
  readonly root: Element;
  protected readonly folder: string;
  protected readonly links: Element;
  /** Strict and transitional files differ in it. */
  protected readonly linkNamespace: string;

  constructor(protected readonly archive: Archive) {
    const link = linkOfKind(archive.open("_rels/.rels"), "officeDocument");
    const path = targetOf(link, "");
    this.folder = posix.dirname(path);
    this.root = archive.open(path);
    this.links = archive.open(linksPathOf(path));
    this.linkNamespace = posix.dirname(link?.getAttribute("Type") ?? "");
  }

  sheets(): Element[] {
    return childrenOf(childOf(this.root, "sheets"), "sheet");
  }

  /** Excel lists the macro modules of old workbooks as sheets that lead nowhere. */
  isMacroModule(sheet: Element): boolean {
    return linkIdOf(sheet) === "";
  }

  pathOfSheet(sheet: Element): string {
    const link = this.linkOf(sheet);
    if (link === undefined) throw new Error(`it lacks the sheet "${sheet.getAttribute("name")}"`);
    return targetOf(link, this.folder);
  }

  /** Of a part that a workbook may do without. */
  pathOfKind(kind: string): string | undefined {
    const link = linkOfKind(this.links, kind);
    const path = link ? targetOf(link, this.folder) : posix.join(this.folder, `${kind}.xml`);
    return this.archive.has(path) ? path : undefined;
  }

  protected linkWithId(id: string | undefined): Element | undefined {
    return childrenOf(this.links, "Relationship").find((link) => link.getAttribute("Id") === id);
  }

  protected linkOf(sheet: Element): Element | undefined {
    return this.linkWithId(linkIdOf(sheet));
  }
}
