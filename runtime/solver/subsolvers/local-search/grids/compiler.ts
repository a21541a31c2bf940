import type { Grid, Row } from "../../../structure/grids/index.ts";
import { type Automaton, arcsOf, freeAutomaton, product, type Role } from "./automaton.ts";
import { DecisionDiagrams, TOO_LARGE } from "./decision-diagrams.ts";
import { Paths } from "./paths.ts";

/** Rules on longer stretches are counts, which multiply the states. */
const LONGEST_WINDOW = 10;
const ARCS_OF_ALL_ROWS = 4_000_000;
const MOST_ARCS = 200_000;
/** A count of one value in each cell does nearly as well with a price. */
const MOST_ARCS_FOR_NARROW_COUNTS = 15_000;
/** A product is larger before it is minimised. */
const ROOM_TO_GROW = 5;

/** Turns the rules, costs and measures of rows into automata. Rows that are alike share one. */
export class RowCompiler {
  private readonly diagrams: DecisionDiagrams;
  private readonly products = new Map<Automaton, Map<string, Automaton | undefined>>();
  private readonly free = new Map<string, Automaton>();
  private readonly paths = new Map<Automaton, Paths>();
  private readonly mostArcs: number;

  constructor(private readonly grid: Grid) {
    const positionOf = new Int32Array(grid.reader.variables.count);
    for (const { cells } of grid.rows)
      for (const [position, variable] of cells.entries()) positionOf[variable] = position;
    this.diagrams = new DecisionDiagrams(grid.reader, positionOf);
    this.mostArcs = Math.min(
      MOST_ARCS,
      ARCS_OF_ALL_ROWS / grid.rows.filter(({ cells }) => cells.length > 1).length,
    );
  }

  /** What does not fit becomes a tally of the grid. Undefined if that fails too. */
  compile({ cells, rules, costs, measures }: Row): Paths | undefined {
    const { diagrams, grid } = this;
    const sizes = cells.map((variable) => grid.reader.variables.sizeOf(variable));
    let automaton = this.free.get(`${sizes}`) ?? freeAutomaton(sizes);
    this.free.set(`${sizes}`, automaton);
    const include = (vertex: number, role: Role, mostArcs = this.mostArcs): boolean => {
      const result = vertex === TOO_LARGE ? undefined : this.multiply(automaton, vertex, role, mostArcs);
      automaton = result ?? automaton;
      return result !== undefined;
    };
    const isWindow = (vertex: number): boolean =>
      vertex !== TOO_LARGE && diagrams.spanOf(vertex) <= LONGEST_WINDOW;
    const hasWindows = include(
      diagrams.conjunction(rules.map((rule) => diagrams.of(rule)).filter(isWindow)),
      "rule",
    );
    const others = rules.filter((rule) => !hasWindows || !isWindow(diagrams.of(rule)));
    // What can be no tally goes first, while there is room. Then come the sums that say most.
    const counts = others.map((rule) => [rule, grid.tallies.breadthOf(rule)]).sort(([, a], [, b]) => b - a);
    const roomFor = (breadth: number): number =>
      breadth > cells.length ? this.mostArcs : Math.min(this.mostArcs, MOST_ARCS_FOR_NARROW_COUNTS);
    const isCompiled =
      costs.every(([term, weight]) => include(diagrams.of(term), weight) || grid.tallies.add(term, weight)) &&
      measures.every((measure) => include(diagrams.of(measure), "measure")) &&
      counts.every(
        ([rule, breadth]) => include(diagrams.of(rule), "rule", roomFor(breadth)) || grid.tallies.add(rule),
      );
    if (isCompiled && !this.paths.has(automaton)) this.paths.set(automaton, new Paths(automaton));
    return isCompiled ? this.paths.get(automaton) : undefined;
  }

  private multiply(
    automaton: Automaton,
    vertex: number,
    role: Role,
    mostArcs: number,
  ): Automaton | undefined {
    const known = this.products.get(automaton) ?? new Map<string, Automaton | undefined>();
    this.products.set(automaton, known);
    const key = `${vertex} ${role} ${mostArcs}`;
    if (!known.has(key)) {
      const result = product(automaton, this.diagrams, vertex, role, ROOM_TO_GROW * mostArcs);
      known.set(key, result && arcsOf(result) <= mostArcs ? result : undefined);
    }
    return known.get(key);
  }
}
