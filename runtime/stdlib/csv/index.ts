import {
  classMembers,
  LspMap,
  NativeObject,
  nativeModule,
  nativeType,
  type Type,
  type Value,
} from "../../values/index.ts";
import { fileParser, type Source, textParser } from "../formats/source.ts";
import { csvSettings } from "./settings.ts";
import { CsvTable } from "./table.ts";

/** The keys that a view gives to the columns. */
type ColumnKeys = readonly (string | number)[];

function mapWithKeys(keys: ColumnKeys, valueAt: (column: number) => Value): LspMap {
  const map = new LspMap();
  for (let column = 0; column < keys.length; column++) map.set(keys[column], valueAt(column));
  return map;
}

function rowMap({ columns }: CsvTable, row: number, keys: ColumnKeys): LspMap {
  const cells = columns.map((column) => column[row]);
  return keys[0] === 0 ? numbered(cells) : mapWithKeys(keys, (column) => cells[column]);
}

/** Takes over the array. An empty cell leaves its key out. */
function numbered(cells: Value[]): LspMap {
  return cells.includes(undefined) ? mapWithKeys([...cells.keys()], (at) => cells[at]) : new LspMap(cells);
}

function byRow(table: CsvTable, keys: ColumnKeys): LspMap {
  return new LspMap(Array.from({ length: table.rowCount }, (_, row) => rowMap(table, row, keys)));
}

function byColumn({ columns }: CsvTable, keys: ColumnKeys): LspMap {
  return mapWithKeys(keys, (column) => numbered(columns[column].slice()));
}

function namesMap({ names }: CsvTable): Value {
  return names && numbered(names.slice());
}

class CsvContent extends NativeObject {
  private readonly views = new Map<string, Value>();

  constructor(readonly table: CsvTable) {
    super();
  }

  get type(): Type {
    return contentType;
  }

  /** Builds a view once, since programs write `content.rows[i][j]` in their inner loops. */
  view(name: string, build: (table: CsvTable) => Value): Value {
    if (!this.views.has(name)) this.views.set(name, build(this.table));
    return this.views.get(name);
  }
}

const VIEWS: Record<string, (table: CsvTable) => Value> = {
  nbRows: (table) => table.rowCount,
  nbCols: (table) => table.columnNumbers.length,
  colNames: namesMap,
  rows: (table) => byRow(table, table.columnNumbers),
  cols: (table) => byColumn(table, table.columnNumbers),
  rowsByColName: (table) => byRow(table, table.distinctNames()),
  colsByName: (table) => byColumn(table, table.distinctNames()),
};

const contentType: Type = nativeType<CsvContent>("CsvContent", {
  fields: Object.fromEntries(
    Object.entries(VIEWS).map(([name, build]) => [
      name,
      { get: (self: CsvContent) => self.view(name, build) },
    ]),
  ),
});

class CsvReader extends NativeObject {
  rowNumber = 0;

  constructor(readonly table: CsvTable) {
    super();
  }

  get type(): Type {
    return readerType;
  }

  nextRow(keys: ColumnKeys): Value {
    return this.rowNumber < this.table.rowCount ? rowMap(this.table, this.rowNumber++, keys) : undefined;
  }
}

const readerType: Type = nativeType<CsvReader>("CsvReader", {
  fields: {
    rowNumber: { get: (self) => self.rowNumber },
    colNames: { get: (self) => namesMap(self.table) },
  },
  methods: {
    nextRow: [0, 0, (self) => self.nextRow(self.table.columnNumbers)],
    nextRowByColName: [0, 0, (self) => self.nextRow(self.table.distinctNames())],
  },
});

function content(source: Source, options: Value, callee: string): CsvContent {
  return new CsvContent(new CsvTable(source, csvSettings(options, callee)));
}

function reader(source: Source, options: Value, callee: string): CsvReader {
  return new CsvReader(new CsvTable(source, csvSettings(options, callee)));
}

export const csvModule = nativeModule("csv", {
  ...classMembers(CsvContent, CsvReader),
  parse: fileParser("csv.parse", content),
  deserialize: textParser("csv.deserialize", content),
  read: fileParser("csv.read", reader),
  readString: textParser("csv.readString", reader),
});
