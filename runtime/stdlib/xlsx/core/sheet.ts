import {
  describeValue,
  expectBoolean,
  expectMap,
  expectNumber,
  expectString,
  float,
  intOf,
  isInt,
  LspMap,
  type NativeMethod,
  NativeObject,
  nativeType,
  type Type,
  type Value,
  wrongArgument,
} from "../../../values/index.ts";
import { DateTime } from "../../datetime/date-time.ts";
import { fail, warn } from "../../formats/catalogue.ts";
import { type Address, type Area, areaAt, cellAt, nameOfCell, parseCellName } from "./addresses.ts";
import { type Cell, cellOfValue, dateOfSerial, valueOfCell } from "./cells.ts";

interface UsedSize {
  columns: number;
  rows: number;
}

export interface SheetContent {
  readonly name: string;
  /** How messages name the sheet. */
  readonly place: string;
  /** Its position in the file that was opened, unless it is new. */
  readonly originalPosition?: number;
  /** By address, as they were read and with the program's edits. */
  readonly cells: Map<string, Cell>;
  /** The columns that the program set or cleared, by row. */
  readonly edited: Map<number, Set<number>>;
}

export class XlsxSheet extends NativeObject {
  /** Kept, since programs ask for it in their loop conditions. */
  private knownSize: UsedSize | undefined;
  private hasWarned = false;

  constructor(
    readonly content: SheetContent,
    readonly countsFrom1904: boolean,
    private readonly onChange: () => void,
  ) {
    super();
  }

  get type(): Type {
    return sheetType;
  }

  get(address: Address): Value {
    const cell = this.content.cells.get(nameOfCell(address));
    if (cell?.lacksResult && !this.hasWarned) {
      this.hasWarned = true;
      const hint = "Open the workbook in a spreadsheet and save it, to have its formulas computed.";
      warn(this.placeOf(address), "the formula was saved without a result, and is read as empty", hint);
    }
    return valueOfCell(cell);
  }

  private placeOf(address: Address): string {
    return `${this.content.place}, cell ${nameOfCell(address)}`;
  }

  reject(address: Address, expected: string): never {
    const value = this.get(address);
    const found =
      value === undefined ? "an empty cell" : Number.isNaN(value) ? "an error" : describeValue(value);
    return fail("data-format", this.placeOf(address), `expected ${expected} but found ${found}`);
  }

  set(address: Address, value: Value): undefined {
    const { cells, edited } = this.content;
    const name = nameOfCell(address);
    if (value === undefined) {
      if (!cells.delete(name)) return;
      this.knownSize = undefined;
    } else {
      cells.set(name, cellOfValue(value, this.countsFrom1904));
      if (this.knownSize !== undefined) grow(this.knownSize, address);
    }
    edited.set(address.r, (edited.get(address.r) ?? new Set<number>()).add(address.c));
    this.onChange();
  }

  /** Counts cells with a value or a formula, where the size that a file states also covers merely formatted ones. */
  usedSize(): UsedSize {
    if (this.knownSize !== undefined) return this.knownSize;
    const size = { columns: 0, rows: 0 };
    for (const name of this.content.cells.keys()) grow(size, parseCellName(name) as Address);
    this.knownSize = size;
    return size;
  }

  readArea({ start, end }: Area): LspMap {
    const { columns, rows } = this.usedSize();
    const area = new LspMap();
    for (let r = start.r; r <= end.r; r++) {
      const row = new LspMap();
      for (let c = start.c; r < rows && c <= Math.min(end.c, columns - 1); c++)
        row.set(c - start.c, this.get({ c, r }));
      area.add(row);
    }
    return area;
  }

  writeArea({ start, end }: Area, values: LspMap): undefined {
    for (let r = start.r; r <= end.r; r++) {
      const row = expectMap(values.get(r - start.r) ?? new LspMap(), "writeRangeValues");
      for (let c = start.c; c <= end.c; c++) this.set({ c, r }, row.get(c - start.c));
    }
  }
}

function grow(size: UsedSize, { c, r }: Address): void {
  size.columns = Math.max(size.columns, c + 1);
  size.rows = Math.max(size.rows, r + 1);
}

interface CellKind {
  readonly expected: string;
  /** Nil when the cell holds something else. */
  read(value: Value, sheet: XlsxSheet): Value;
  check(value: Value, callee: string): Value;
}

function isNumber(value: Value): value is number {
  return typeof value === "number" && !Number.isNaN(value);
}

/** The keys complete method names such as `getIntValue` and `setIntValue`. */
const CELL_KINDS: Record<string, CellKind> = {
  Bool: {
    expected: "a boolean",
    read: (value) => (typeof value === "boolean" ? value : undefined),
    check: expectBoolean,
  },
  String: {
    expected: "a string",
    read: (value) => (typeof value === "string" ? value : undefined),
    check: expectString,
  },
  Int: {
    expected: "an int",
    read: (value) => (isInt(value) ? value : undefined),
    check: (value, callee) => intOf(value) ?? wrongArgument(callee, "an int", value),
  },
  Double: {
    expected: "a number",
    read: (value) => (isNumber(value) ? float(value) : undefined),
    check: expectNumber,
  },
  DateTime: {
    expected: "a date",
    read: (value, sheet) =>
      isNumber(value) && value >= 0 ? dateOfSerial(value, sheet.countsFrom1904) : undefined,
    check: (value, callee) =>
      value instanceof DateTime ? value : wrongArgument(callee, "a DateTime", value),
  },
};

function typedMethods([kind, { expected, read, check }]: [string, CellKind]): [
  string,
  NativeMethod<XlsxSheet>,
][] {
  const [getter, setter] = [`get${kind}Value`, `set${kind}Value`];
  const get = (sheet: XlsxSheet, args: Value[]): Value => {
    const address = cellAt(args, getter);
    return read(sheet.get(address), sheet) ?? sheet.reject(address, expected);
  };
  return [
    [getter, [1, 2, get]],
    [
      setter,
      [2, 3, (sheet, args) => sheet.set(cellAt(args.slice(0, -1), setter), check(args.at(-1), setter))],
    ],
  ];
}

function writeRangeValues(sheet: XlsxSheet, args: Value[]): undefined {
  const name = "writeRangeValues";
  sheet.writeArea(areaAt(args.slice(0, -1), name), expectMap(args.at(-1), name));
}

const sheetType: Type = nativeType<XlsxSheet>("XlsxSheet", {
  methods: {
    rowCount: [0, 0, (sheet) => sheet.usedSize().rows],
    columnCount: [0, 0, (sheet) => sheet.usedSize().columns],
    getValue: [1, 2, (sheet, args) => sheet.get(cellAt(args, "getValue"))],
    setValue: [2, 3, (sheet, args) => sheet.set(cellAt(args.slice(0, -1), "setValue"), args.at(-1))],
    ...Object.fromEntries(Object.entries(CELL_KINDS).flatMap(typedMethods)),
    readRangeValues: [1, 4, (sheet, args) => sheet.readArea(areaAt(args, "readRangeValues"))],
    writeRangeValues: [2, 5, writeRangeValues],
  },
});
