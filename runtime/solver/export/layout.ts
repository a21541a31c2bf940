/** Lays a linearisation out for a reader: the model's own decisions and constraints first, under their names. */
import { type Graph, Kind, type Model, type Node, Op } from "../../model/index.ts";
import type { Linearisation } from "../structure/linear/index.ts";
import { legalName, type Names } from "./names.ts";
import type { Restatement } from "./restatement.ts";
import type { Column, Relation, Row, Sheet, Terms } from "./sheet.ts";

/** Readers take this for infinite. The model holds an infinite bound as a large one too. */
const INFINITE_FLOAT = 1e20;

export class Layout {
  private readonly columns: Column[] = [];
  /** By column of the program: its position in `columns`. */
  private readonly positions: Int32Array;
  private readonly rows: Row[] = [];

  constructor(
    private readonly model: Model,
    private readonly labels: ReadonlyMap<Node, string>,
    private readonly names: Names,
    private readonly restated: Restatement,
    private readonly linear: Linearisation,
  ) {
    this.positions = new Int32Array(linear.program.isInteger.length).fill(-1);
  }

  sheet(name: string): Sheet {
    const { model, linear } = this;
    for (const [index, decision] of model.decisions.entries())
      this.addDecision(decision, this.labels.get(decision) ?? `decision${index + 1}`);
    this.addAuxiliaryColumns();
    const [{ node, maximize }] = model.objectives;
    const [{ terms, offset }] = linear.objectives;
    const sign = maximize ? -1 : 1;
    const objective = {
      name: this.names.claim(this.labelOf(node) ?? "objective"),
      maximize,
      offset: sign * offset,
      ...this.termsOf([...terms.keys()], [...terms.values()], sign),
    };
    this.addRows();
    return { name: legalName(name, this.names.format), columns: this.columns, objective, rows: this.rows };
  }

  /** A decision's name is its column's, also where it is a constraint or the objective. */
  private labelOf(node: Node): string | undefined {
    return this.model.graph.isDecision(node) ? undefined : this.labels.get(node);
  }

  private addDecision(decision: Node, label: string): void {
    const { graph } = this.model;
    const image = this.restated.imageOf(decision);
    if (graph.typeOf(decision) !== Kind.Interval) {
      this.addColumn(label, graph, decision, image);
      return;
    }
    const roles = [
      ...(graph.op(decision) === Op.OptionalIntervalDecision ? ["presence"] : []),
      "start",
      "length",
    ];
    for (const [index, part] of partsOf(this.restated.graph, image).entries())
      this.addColumn(`${label}_${roles[index]}`, this.restated.graph, part, part);
  }

  /** A decision that is fixed, or that nothing reads, has no column in the program. */
  private addColumn(label: string, graph: Graph, decision: Node, image: Node): void {
    const isInteger = graph.typeOf(decision) !== Kind.Float;
    const largest = isInteger ? Number.MAX_SAFE_INTEGER : INFINITE_FLOAT;
    const [lower, upper] = graph.boundsOf(decision);
    const column = this.linear.columnOf.get(image);
    if (column !== undefined) this.positions[column] = this.columns.length;
    this.columns.push({
      name: this.names.claim(label),
      lower: lower > -largest ? lower : Number.NEGATIVE_INFINITY,
      upper: upper < largest ? upper : Number.POSITIVE_INFINITY,
      isInteger,
    });
  }

  private addAuxiliaryColumns(): void {
    const { columnLower, columnUpper, isInteger } = this.linear.program;
    const { columns, positions } = this;
    const first = columns.length;
    const add = (lower: number, upper: number, isInt: boolean): number =>
      columns.push({
        name: this.names.claim(`aux${columns.length - first + 1}`),
        lower,
        upper,
        isInteger: isInt,
      }) - 1;
    for (const [column, position] of positions.entries())
      if (position < 0) positions[column] = add(columnLower[column], columnUpper[column], isInteger[column]);
    // A file cannot do without columns.
    if (columns.length === 0) add(0, 0, false);
  }

  private addRows(): void {
    const { graph, constraints } = this.model;
    const { constraintRows } = this.linear;
    const stated = constraints.keys();
    let links = 0;
    for (const [index, source] of this.restated.sources.entries()) {
      const node = stated.at(source);
      const isAtLeast = node !== undefined && (graph.op(node) === Op.Geq || graph.op(node) === Op.Gt);
      for (let row = constraintRows[index]; row < constraintRows[index + 1]; row++)
        this.addRow(
          row,
          node === undefined ? `link${++links}` : (this.labelOf(node) ?? `c${source + 1}`),
          isAtLeast,
        );
    }
    for (let row = 0; row < constraintRows[0]; row++) this.addRow(row, `link${++links}`, false);
  }

  /** Presolve turned `a >= b` around, and may have turned an equality; they are turned back. */
  private addRow(row: number, label: string, isAtLeast: boolean): void {
    const { rowStarts, rowLower, rowUpper, entryColumns, entryValues } = this.linear.program;
    const coefficients = entryValues.slice(rowStarts[row], rowStarts[row + 1]);
    const isTurned = isAtLeast ? !Number.isFinite(rowLower[row]) : coefficients.every((value) => value < 0);
    const terms = this.termsOf(
      entryColumns.slice(rowStarts[row], rowStarts[row + 1]),
      coefficients,
      isTurned ? -1 : 1,
    );
    const [lower, upper] = isTurned ? [-rowUpper[row], -rowLower[row]] : [rowLower[row], rowUpper[row]];
    const add = (relation: Relation, limit: number): void => {
      this.rows.push({ name: this.names.claim(label), ...terms, relation, limit });
    };
    if (lower === upper) add("=", lower);
    else {
      if (Number.isFinite(lower)) add(">=", lower);
      if (Number.isFinite(upper)) add("<=", upper);
    }
  }

  private termsOf(columns: readonly number[], coefficients: readonly number[], sign: number): Terms {
    return {
      columns: columns.map((column) => this.positions[column]),
      coefficients: coefficients.map((coefficient) => sign * coefficient),
    };
  }
}

/** The numbers that an interval became: its presence, start and length, less those that are fixed. */
function partsOf(graph: Graph, interval: Node): Node[] {
  const reached = new Set([interval]);
  for (const node of reached) for (const operand of graph.operands(node)) reached.add(operand);
  return [...reached].filter((node) => graph.isDecision(node)).sort((a, b) => a - b);
}
