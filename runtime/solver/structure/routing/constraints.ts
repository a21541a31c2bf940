/** Hands each constraint to the vehicle or the pair that it is about. */
import type { Node } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { readConstraints } from "./conditions.ts";
import type { RouteFamily } from "./family.ts";
import type { Pairs } from "./pairs.ts";
import { placementOf, valueOn } from "./placements.ts";
import type { Reader } from "./reader.ts";
import type { VehicleBuilder } from "./vehicle-builder.ts";

/** Returns the constraints that it does not understand. */
export function addConstraints(
  problem: Problem,
  reader: Reader,
  family: RouteFamily,
  builders: readonly VehicleBuilder[],
  pairing: Pairs,
): Node[] {
  const shared: Node[] = [];
  const own = builders.map((): Node[] => []);
  // Placements first: they say which items are required, and pairs depend on that.
  const others = problem.constraints.filter(
    (constraint) =>
      !family.constraints.has(constraint) && !addPlacement(reader, family, builders, constraint),
  );
  for (const constraint of others)
    if (!pairing.note(constraint)) (own[family.owners[constraint]] ?? shared).push(constraint);
  return [...shared, ...builders.flatMap((builder, index) => addOwn(reader, builder, own[index]))];
}

function addOwn(reader: Reader, builder: VehicleBuilder, constraints: readonly Node[]): Node[] {
  const add = (group: readonly Node[]): boolean => {
    const condition = readConstraints(reader, builder.list, group);
    return condition !== undefined && builder.add(condition);
  };
  // A bound that is stated position by position shows only in all its constraints together.
  const byRecurrence = new Map<number, Node[]>();
  const left: Node[] = [];
  for (const constraint of constraints) {
    const recurrence = reader.sampleOf(constraint)?.recurrences[0];
    if (recurrence !== undefined)
      byRecurrence.set(recurrence, [...(byRecurrence.get(recurrence) ?? []), constraint]);
    else if (!add([constraint])) left.push(constraint);
  }
  const unread = [...byRecurrence.values()].filter((group) => !add(group)).flat();
  return [...left, ...unread.filter((constraint) => !add([constraint]))];
}

function addPlacement(
  reader: Reader,
  family: RouteFamily,
  builders: readonly VehicleBuilder[],
  constraint: Node,
): boolean {
  const placement = placementOf(reader, family, constraint);
  if (!placement) return false;
  const isRequired = placement.elsewhere !== 1;
  if (isRequired) family.isRequired[placement.item] = 1;
  for (const index of isRequired ? builders.keys() : placement.on.keys())
    if (valueOn(placement, index) !== 1) builders[index].barred.add(placement.item);
  return true;
}
