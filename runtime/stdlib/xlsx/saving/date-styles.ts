import { childOf, childrenOf, type Element } from "../core/archive.ts";
import { library } from "../core/library.ts";

/** Number formats that every spreadsheet knows, and shows in the reader's own way. */
const DATE_FORMAT = "14";
const DATE_AND_TIME_FORMAT = "22";
/** The standard formats for dates and times, including those of East Asia and Thailand. */
const STANDARD_DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

/** A date is a number whose style says so. This adds each such style once. */
export class DateStyles {
  private readonly added = new Map<string, string>();

  constructor(private readonly openStyles: () => Element | undefined) {}

  /** The number of a style that shows this count of days as a date: `style` itself, or one like it. */
  styleFor(style: string, days: number): string {
    const format = Number.isInteger(days) ? DATE_FORMAT : DATE_AND_TIME_FORMAT;
    const key = `${style} ${format}`;
    const dated = this.added.get(key) ?? this.add(style, format);
    this.added.set(key, dated);
    return dated;
  }

  private add(style: string, format: string): string {
    const list = childOf(this.openStyles(), "cellXfs");
    const styles = childrenOf(list, "xf");
    const copy = styles[Number(style)]?.cloneNode(true) as Element | undefined;
    if (list === undefined || copy === undefined) return style;
    if (this.showsDates(Number(copy.getAttribute("numFmtId")))) return style;
    copy.setAttribute("numFmtId", format);
    copy.setAttribute("applyNumberFormat", "1");
    list.appendChild(copy);
    list.setAttribute("count", String(styles.length + 1));
    return String(styles.length);
  }

  private showsDates(format: number): boolean {
    const code = childrenOf(childOf(this.openStyles(), "numFmts"), "numFmt")
      .find((custom) => Number(custom.getAttribute("numFmtId")) === format)
      ?.getAttribute("formatCode");
    if (code) return library().SSF.is_date(code);
    return STANDARD_DATE_FORMATS.some(([first, last]) => first <= format && format <= last);
  }
}
