import { runSource } from "../support/run.ts";
import { Scratch } from "../support/scratch.ts";

const scratch = new Scratch();
afterAll(() => scratch.remove());

function read(content, options = "{}") {
  const source = `use csv; use json; function main() { print(json.serialize(csv.parse(path, ${options}).cols)); }`;
  const { stdout, stderr, error } = runSource(source, [`path=${scratch.write("data.csv", content)}`]);
  return { columns: error?.message ?? JSON.stringify(JSON.parse(stdout)), stderr };
}

test.each(
  [
    ["a;b\n1.200;1\n4.5;2", "[[1.2,4.5],[1,2]]"],
    ["a;b\n1.200;0.125", "[[1.2],[0.125]]"],
    ["a;b\n1.200;1\n4,5;2", "[[1200,4.5],[1,2]]"],
    ["a\tb\n-1.200\t1,5", "[[-1200],[1.5]]"],
    ["a;b\n1.200;3.500\n1.250.000;2", "[[1200,1250000],[3500,2]]"],
    ["a;b\n1.200,5;1,250", "[[1200.5],[1.25]]"],
    ["a;b;c\n192.168.100.200;01.02.2024;1,5", '[["192.168.100.200"],["01.02.2024"],[1.5]]'],
    ["a;b\n2.5;1,5", "[[2.5],[1.5]]"],
    ["a,b\n1,$4", '[[1],["$4"]]', '{columnOptions: {b: {type: "string"}}}'],
    ["a,b\n1,12 Elm\n2,Market", '[[1,2],["12 Elm","Market"]]'],
    ["a,b\n1.200,3", "[[1.2],[3]]"],
    ["```csv\na,b\n1,2\n```\n", "[[1],[2]]"],
    ["a,b\nx,1\ny,2\nTotal,7", '[["x","y","Total"],[1,2,7]]'],
    ["a;b\n1.200;3", "[[1.2],[3]]", '{decimalSeparator: "."}'],
    ["a;b\n1.200;3", "[[1200],[3]]", '{decimalSeparator: ","}'],
    ["a;b\n1.200;3,5", "[[1200],[3.5]]", '{columnOptions: {a: {type: "int"}}}'],
    ["a;b\n1.200;3", '[["1.200"],[3]]', '{columnOptions: {a: {type: "string"}}}'],
  ].map(([content, columns, options]) => [content, columns, options]),
)("%j is read as %s without a warning", (content, columns, options) => {
  expect(read(content, options)).toEqual({ columns, stderr: "" });
});

test.each([
  ["a;b\n1;950\n2;1.200", "[[1,2],[950,1.2]]", /line 3: "1\.200" is read as 1\.2.*decimalSeparator.*1200/],
  ["a\tb\nx, y\t-3.500", '[["x, y"],[-3.5]]', /line 2: "-3\.500"/],
  ["a,b\n1,$4.5\n2,3", '[[1,2],["$4.5",3]]', /line 2, column "b": "\$4\.5" is read as text/],
  ["a,b\n1,$4\n2,$3", '[[1,2],["$4","$3"]]', /line 2, column "b": "\$4"/],
  ['a,b\n1,"4,5"', '[[1],["4,5"]]', /"4,5" is read as text.*decimalSeparator/],
  ["a,b\n1,3\n2,4 kg", '[[1,2],[3,"4 kg"]]', /line 3, column "b": "4 kg"/],
  ["a,b\n1,3\n2,４", '[[1,2],[3,"４"]]', /line 3, column "b": "４"/],
  ["a,b\n-,kg\nx,1\ny,2", '[["-","x","y"],["kg",1,2]]', /line 2, column "b": "kg" is read as data/],
  ["a,b\nx,1\ny,2\nTotal,3", '[["x","y","Total"],[1,2,3]]', /line 4, column "a": the row "Total"/],
])("%j is read as %s with a warning", (content, columns, warning) => {
  expect(read(content)).toEqual({ columns, stderr: expect.stringMatching(warning) });
});

test("columns that disagree decide nothing", () => {
  expect(read("a;b;c\n1.200;1,5;2.5").columns).toMatch(
    /line 2: "1\.200" could have a decimal point like "2\.5"/,
  );
});
