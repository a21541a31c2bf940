const TAG = /<(\/?)(?:[^\s<>/:!?]+:)?([^\s<>/:!?]+)((?:\s+[^\s<>=]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(\/?)>/y;
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const OTHER_MARKUP = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^[>]*>/sy;
const REFERENCE = /&(?:#x([\da-fA-F]+)|#(\d+)|(amp|lt|gt|quot|apos));/g;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function resolveReferences(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(REFERENCE, (_, hex?: string, decimal?: string, name?: string) =>
    name ? ENTITIES[name] : String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal)),
  );
}

/**
 * Walks the elements of an XML text once, by their local names. A sheet may have millions of cells, too many
 * to hold as a tree.
 */
export class XmlCursor {
  /** Of the element that was entered last. */
  name = "";
  private attributes = "";
  private isEmpty = false;
  private position = 0;
  private readonly open: string[] = [];
  private collected: string | undefined;

  /** Starts in the root element. */
  constructor(
    private readonly xml: string,
    private readonly path: string,
  ) {
    this.step();
  }

  get depth(): number {
    return this.open.length;
  }

  /** Enters the next child of the open element at `depth`. False once that element has ended. */
  nextChild(depth: number): boolean {
    while (this.open.length >= depth) if (this.step() && this.open.length === depth + 1) return true;
    return false;
  }

  /** Enters each child of the current element that has this name. */
  each(name: string, visit: () => void): void {
    for (const { depth } = this; this.nextChild(depth); ) if (this.name === name) visit();
  }

  attribute(name: string): string | undefined {
    ATTRIBUTE.lastIndex = 0;
    for (let found = ATTRIBUTE.exec(this.attributes); found; found = ATTRIBUTE.exec(this.attributes)) {
      if (found[1] === name) return resolveReferences(found[2] ?? found[3]);
    }
    return undefined;
  }

  /** The text of the current element, which it leaves. */
  text(): string {
    this.collected = "";
    for (const { depth } = this; this.open.length >= depth; ) this.step();
    const text = this.collected;
    this.collected = undefined;
    return text;
  }

  /** Passes one tag, and says whether it opens an element. */
  private step(): boolean {
    if (this.isEmpty) {
      this.isEmpty = false;
      this.open.pop();
      return false;
    }
    const [, endMark, name, attributes, emptyMark] = this.nextTag();
    if (endMark) {
      if (this.open.pop() !== name) throw new Error(`${this.path} has a stray </${name}>`);
      return false;
    }
    this.open.push(name);
    this.name = name;
    this.attributes = attributes;
    this.isEmpty = emptyMark !== "";
    return true;
  }

  private nextTag(): RegExpExecArray {
    for (;;) {
      const start = this.xml.indexOf("<", this.position);
      if (start < 0) throw new Error(`${this.path} ends too early`);
      if (this.collected !== undefined)
        this.collected += resolveReferences(this.xml.slice(this.position, start));
      const tag = this.pass(TAG, start);
      if (tag) return tag;
      const other = this.pass(OTHER_MARKUP, start);
      if (!other) throw new Error(`${this.path} has the broken tag ${this.xml.slice(start, start + 20)}`);
      if (this.collected !== undefined) this.collected += other[1] ?? "";
    }
  }

  private pass(pattern: RegExp, start: number): RegExpExecArray | null {
    pattern.lastIndex = start;
    const found = pattern.exec(this.xml);
    if (found) this.position = pattern.lastIndex;
    return found;
  }
}
