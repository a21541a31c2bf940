import { unescape as unescapeUrl } from "node:querystring";
import type * as XmlDom from "@xmldom/xmldom";
import type * as Fflate from "fflate";
import { decode } from "../../../host/encoding.ts";
import { loadPackage } from "../../../host/pieces.ts";

export type Element = XmlDom.Element;

const xml = (): typeof XmlDom => loadPackage("@xmldom/xmldom");
const zip = (): typeof Fflate => loadPackage("fflate");

/** The names of parts ignore letter case, and programs differ in how they spell folders and blanks in them. */
function keyOf(path: string): string {
  return unescapeUrl(path).replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}

/** The parts of a workbook's zip file. Those that nobody opens are written back byte for byte. */
export class Archive {
  private readonly parts = new Map<string, [name: string, bytes: Uint8Array]>();
  private readonly opened = new Map<string, Element>();

  constructor(bytes: Uint8Array) {
    for (const part of Object.entries(zip().unzipSync(bytes))) this.parts.set(keyOf(part[0]), part);
  }

  has(path: string): boolean {
    return this.parts.has(keyOf(path));
  }

  /** An XML part as it was stored, with line feeds for its line ends. */
  text(path: string): string {
    const bytes = this.parts.get(keyOf(path))?.[1];
    if (bytes === undefined) throw new Error(`it lacks ${path}`);
    const declaration = /^<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(
      String.fromCharCode(...bytes.subarray(0, 100)),
    );
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    const declared = declaration?.[1].replace(/^utf-?16.*/i, "utf-8");
    return decode(bytes, declared).replace(/\r\n?/g, "\n");
  }

  /** The root element of an XML part, to be edited in place. */
  open(path: string): Element {
    const root = this.opened.get(path) ?? this.parse(path);
    this.opened.set(path, root);
    return root;
  }

  add(path: string, text: string): void {
    this.parts.set(keyOf(path), [this.parts.get(keyOf(path))?.[0] ?? path, Buffer.from(text)]);
  }

  delete(path: string): void {
    this.parts.delete(keyOf(path));
  }

  toBytes(): Uint8Array {
    for (const [path, root] of this.opened) {
      const nodes = [...(root.ownerDocument as XmlDom.Document).childNodes].filter(
        (node) => node.nodeName !== "xml" && node.nodeType !== node.TEXT_NODE,
      );
      const serializer = new (xml().XMLSerializer)();
      // A carriage return in the tree was written as a reference, and must be so again to survive.
      const text = nodes
        .map((node) => serializer.serializeToString(node))
        .join("")
        .replaceAll("\r", "&#13;");
      this.add(path, `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${text}`);
    }
    return zip().zipSync(Object.fromEntries(this.parts.values()));
  }

  private parse(path: string): Element {
    const { DOMParser, onErrorStopParsing } = xml();
    // By default the parser follows XML 1.1, and would turn U+0085 and U+2028 in cells into line feeds.
    const normalizeLineEndings = (text: string): string => text;
    const parser = new DOMParser({ onError: onErrorStopParsing, normalizeLineEndings, locator: false });
    const root = parser.parseFromString(this.text(path).trimStart(), "text/xml").documentElement;
    if (!root) throw new Error(`${path} is empty`);
    return root;
  }
}

export function childrenOf(parent: Element | undefined, name: string): Element[] {
  const children: Element[] = [];
  for (let node = parent?.firstChild; node; node = node.nextSibling) {
    if (node.localName === name) children.push(node as Element);
  }
  return children;
}

export function childOf(parent: Element | undefined, name: string): Element | undefined {
  return childrenOf(parent, name)[0];
}

/** Adds a last child, in the namespace of its parent. */
export function append(parent: Element, name: string, attributes: Record<string, string> = {}): Element {
  const qualifiedName = parent.prefix ? `${parent.prefix}:${name}` : name;
  const child = (parent.ownerDocument as XmlDom.Document).createElementNS(parent.namespaceURI, qualifiedName);
  for (const [key, value] of Object.entries(attributes)) child.setAttribute(key, value);
  parent.appendChild(child);
  return child;
}

export function remove(element: Element | undefined): void {
  element?.parentNode?.removeChild(element);
}
