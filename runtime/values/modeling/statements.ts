import type { Origin, SourcePlace } from "../../model/index.ts";
import { fail } from "../core/errors.ts";
import { LspMap } from "../core/map.ts";
import { numberOf } from "../core/numbers.ts";
import { perSite } from "../core/sites.ts";
import { quote, toText } from "../core/text.ts";
import type { Value } from "../core/value.ts";
import { Expression } from "./expression.ts";
import { toNode } from "./nodes.ts";
import { isModeling, openWorkspace } from "./workspace.ts";

/** A constraint or an objective in the source, with the variables of the loops around it. */
export interface Site extends SourcePlace {
  readonly loopVariables: readonly string[];
}

/** One pass through a site. Its text is made on demand, since models have a million of these. */
class Pass implements Origin {
  declare readonly site: Site;
  declare private readonly first: Value;
  declare private readonly second: Value;
  /** Only kept for deeper loops. */
  declare private readonly all: readonly Value[] | undefined;

  constructor(site: Site, loopValues: readonly Value[]) {
    this.site = site;
    this.first = loopValues.at(0);
    this.second = loopValues.at(1);
    this.all = loopValues.length > 2 ? loopValues : undefined;
  }

  describe(): string {
    const { file, line, column, loopVariables } = this.site;
    const loopValues = this.all ?? [this.first, this.second];
    const bindings = loopVariables.map((name, position) => `${name} = ${brief(loopValues[position])}`);
    return `${file}:${line}:${column}${bindings.length > 0 ? ` [${bindings.join(", ")}]` : ""}`;
  }
}

function brief(value: Value): string {
  if (value instanceof LspMap) return "{...}";
  return typeof value === "string" ? quote(value) : toText(value);
}

/** The right side of `=`. */
export const plain = perSite(
  (ExpressionClass, reject) =>
    (value: Value): Value =>
      typeof value === "object" && value.constructor === ExpressionClass ? reject() : value,
  Expression,
  (): never => fail("expression-assigned"),
);

/** The right side of `<-`. While a model is open, a number becomes a constant of it. */
export function link(value: Value): Value {
  if (value instanceof Expression || numberOf(value) === undefined || !isModeling()) return value;
  const workspace = openWorkspace();
  return workspace.expression(toNode(workspace, value, "<-"));
}

export function constraint(condition: Value, site?: Site, ...loopValues: Value[]): void {
  const workspace = openWorkspace();
  workspace.model.constrain(toNode(workspace, condition, "constraint"), site && new Pass(site, loopValues));
}

export function minimize(objective: Value, site?: Site, ...loopValues: Value[]): void {
  const workspace = openWorkspace();
  workspace.model.addObjective(
    toNode(workspace, objective, "minimize"),
    false,
    site && new Pass(site, loopValues),
  );
}

export function maximize(objective: Value, site?: Site, ...loopValues: Value[]): void {
  const workspace = openWorkspace();
  workspace.model.addObjective(
    toNode(workspace, objective, "maximize"),
    true,
    site && new Pass(site, loopValues),
  );
}
