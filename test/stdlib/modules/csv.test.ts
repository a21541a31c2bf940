import { Scratch } from "../../support/scratch.ts";
import { savedForms, using } from "./support.ts";

const { output, failure } = using("csv", "json", "io", "charset");
const scratch = new Scratch();
afterAll(() => scratch.remove());

const file = (content) => [`path=${scratch.write("data.csv", content)}`];
const view = (name, content, options = "{}") =>
  JSON.parse(output(`print(json.serialize(csv.parse(path, ${options}).${name}));`, file(content)));

const SHOP = 'item,price €,stock\n"Café, ground",4.5,12\nTea,,3\n';
const SHOP_ROWS = [
  { item: "Café, ground", "price €": 4.5, stock: 12 },
  { item: "Tea", stock: 3 },
];

describe("members", () => {
  test.each([
    ["nbRows", 2],
    ["nbCols", 3],
    ["colNames", ["item", "price €", "stock"]],
    ["rows", [["Café, ground", 4.5, 12], { 0: "Tea", 2: 3 }]],
    ["cols", [["Café, ground", "Tea"], [4.5], [12, 3]]],
    ["rowsByColName", SHOP_ROWS],
    ["colsByName", { item: ["Café, ground", "Tea"], "price €": [4.5], stock: [12, 3] }],
  ])("%s", (name, expected) => {
    expect(view(name, SHOP)).toEqual(expected);
  });

  test.each(['csv.readString("a,b\\n1,2\\n3,4")', "csv.read(path)", "csv.read(io.openRead(path))"])(
    "%s",
    (reader) => {
      const steps = "r.colNames, r.rowNumber, r.nextRow(), r.nextRowByColName(), r.nextRow(), r.rowNumber";
      expect(output(`r = ${reader}; print(${steps});`, file("a,b\n1,2\n3,4"))).toBe(
        "{0: a, 1: b}0{0: 1, 1: 2}{a: 3, b: 4}nil2",
      );
    },
  );

  test("each cell is an int, a float or a string", () => {
    const types =
      'print[v in csv.deserialize("v\\n9007199254740993\\n2.0\\n1e3\\n-inf\\nNan\\n1-2").cols[0]](v, ":", typeof v, " ");';
    expect(output(types)).toBe(
      "9007199254740993:int 2:double 1000:double -inf:double Nan:string 1-2:string ",
    );
  });

  test("a charset comes before the options", () => {
    const args = file(Buffer.from("\xb3", "latin1"));
    expect(
      output('print(csv.parse(path, charset.lookup("latin2"), {headerRow: -1}).rows[0][0]);', args),
    ).toBe("ł");
  });
});

describe("files as they are saved", () => {
  test.each([
    ...savedForms(SHOP),
    ["semicolons and decimal commas", "item;price €;stock\nCafé, ground;4,5;12\nTea;;3"],
    ["tabs", "item\tprice €\tstock\nCafé, ground\t4.5\t12\nTea\t\t3"],
    ["tabs and quotes", '"item"\t"price €"\t"stock"\n"Café, ground"\t"4.5"\t"12"\n"Tea"\t""\t"3"'],
    ["a separator line", "sep=|\nitem|price €|stock\nCafé, ground|4.5|12\nTea||3"],
    ["a title", `Stock list\n\n${SHOP}`],
    ["a padded title and empty rows", `Stock list,,\n,,\n${SHOP},,\n`],
    ["a title with a comma", "Stock, March\nitem;price €;stock\nCafé, ground;4,5;12\nTea;;3"],
    ["trailing separators", SHOP.replaceAll("\n", ",,\n")],
    ["padded cells", ' item , price € , stock\n "Café, ground" , 4.5 , 12\nTea , , 3'],
  ])("%s", (_, content) => {
    expect(view("rowsByColName", content)).toEqual(SHOP_ROWS);
  });

  test.each([
    [
      "a unit in the header",
      "name;weight, kg\na;1,5\nb;2,25",
      [
        ["a", 1.5],
        ["b", 2.25],
      ],
    ],
    [
      "lists of numbers",
      "name;days\na;1,2\nb;1,2,5",
      [
        ["a", "1,2"],
        ["b", "1,2,5"],
      ],
    ],
    ["one column", "name\na;b\nc", [["a;b"], ["c"]]],
    ["quotes and line breaks in cells", 'a,b\r\n"x""\r\ny",5" pipe', [['x"\ny', '5" pipe']]],
    ["an unnamed first column", ",a\n0,5", [[0, 5]]],
    ["no text", "", []],
  ])("%s", (_, content, rows) => {
    expect(view("rows", content)).toEqual(rows);
  });

  test.each([
    ["a;b\nx;1,234", /data-ambiguous: '.*data\.csv', line 2: "1,234".*thousands.*decimalSeparator/],
    ["a;b\nx;1,5\ny;2.5", /line 3: "2.5" has a point, while "1,5"/],
    ['a,b\nx,2.5\ny,"1,234.5"', /line 3, column "b": "1,234.5" could be text, or a number with a thousands/],
    ["a;b\nx;1\u00a0234,5\ny;2,25", /line 2, column "b": .* thousands separator/],
    ["a\n1\n(0.75)", /line 3, .* unusual sign/],
    ["a\n1\n−3", /line 3, .* unusual sign/],
    ["a,b;c\nd,e;f", /could be the column separator.*columnSeparator/],
    ["price\n1,5\n2,5", /line 1: "price" could be a title or the header/],
    ['a,b\n"x\ny",2\n1,2,3', /line 4: expected 2 cells but found 3: "1", "2", "3"/],
    ["name\nDoe, Jo\nAl\nBo", /line 2: expected 1 cell but found 2/],
    ['a,b\n1,2\n"open,3\n4,5', /line 3: the quotes do not pair up in ".*open,3"/],
    ["a,a\n1,2", /line 1: two columns are named "a"/],
    ["PK\x03\x04\0\0", /xlsx module/],
  ])("%j is refused", (content, message) => {
    expect(failure("x = csv.parse(path).rowsByColName;", file(content))).toMatch(message);
  });
});

describe("options", () => {
  test.each([
    ['{columnSeparator: "|", rowSeparator: "/", quote: "\'"}', "a|b/'x|y'|2", [["x|y", 2]]],
    ['{decimalSeparator: ","}', "a;b\n1,234;2.5", [[1.234, "2.5"]]],
    ['{decimalSeparator: "."}', "a;b\n1,234;2.5", [["1,234", 2.5]]],
    [
      "{headerRow: -1}",
      "1,2\n3,4",
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ["{headerRow: 1}", "Title\na,1\n3,4", [[3, 4]]],
    ["{skipLines: 2}", '"odd\nx;y;z\na,b\n3,4', [[3, 4]]],
    ["{skipEmptyRows: false}", "a,b\n\n3,4\n", [[], [3, 4]]],
    ["{trimWhitespace: false, internStrings: false}", "a,b\n x ,4", [[" x ", 4]]],
    ['{longRowAction: "ignoreRow", shortRowAction: "ignoreRow"}', "a,b\n1\n1,2,3\n4,5", [[4, 5]]],
    ['{longRowAction: "ignoreCols"}', "a,b\n1\n1,2,3", [[1], [1, 2]]],
    ['{shortRowAction: "fillMissingCols"}', "a,b\n1\n2,3", [[1], [2, 3]]],
    ['{longRowAction: "addMissingCols"}', "a,b\n1,2,3", [[1, 2, 3]]],
    ['{trueValues: {"yes", "y"}, falseValues: "no", nilValues: "-"}', "a,b,c\ny,no,-", [[true, false]]],
    ['{columnOptions: {zip: {type: "string"}, 1: {type: "bool"}}}', "zip,b\n01234,TRUE", [["01234", true]]],
    [
      '{columnOptions: {{type: "int", errorAction: "setDefault", defaultValue: 9}}}',
      "a,b\nx,1\n,2",
      [
        [9, 1],
        [9, 2],
      ],
    ],
    ['{columnOptions: {{type: "int", errorAction: "setNil"}}}', "a\nx", [[]]],
  ])("%s", (options, content, rows) => {
    expect(view("rows", content, options)).toEqual(rows);
  });

  test("special floats, a float column and supplied names", () => {
    const options =
      '{headerRow: -1, nanValues: "?", infValues: "max", columnOptions: {{name: "x", type: "float"}}}';
    const print = `c = csv.parse(path, ${options}).colsByName.x; print(c, c[2] is double);`;
    expect(output(print, file("?\n-max\n3"))).toBe("{0: nan, 1: -inf, 2: 3}1");
    expect(view("colNames", "1,2", "{headerRow: -1}")).toBeNull();
  });

  test.each([
    ['{separator: ";"}', /unknown-option.*columnSeparator/],
    ['{shortRowAction: "throwError"}', /line 3: expected 2 cells but found 1/],
    ['{shortRowAction: "pad"}', /one of "throwError"/],
    ['{columnOptions: {b: {type: "int"}}}', /line 2, column "b": expected an int but found "x"/],
    ["{columnOptions: {c: {}}}", /no column matches the string "c"/],
    ["{headerRow: -1}", /column 1 has no name/],
  ])("%s fails", (options, message) => {
    expect(failure(`x = csv.parse(path, ${options}).colsByName;`, file("a,b\n1,x\n2"))).toMatch(message);
  });
});
