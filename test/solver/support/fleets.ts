import { Kind, Model, Op } from "../../../runtime/model/index.ts";
import { Random } from "../../../runtime/solver/core/random.ts";
import { upTo } from "./assignments.ts";
import { scoreModel } from "./enumerate.ts";

/** A random routing model with some named features. In `op(Op.Sum, x, [3])`, brackets make a constant. */
export function fleetModel(seed, features: readonly string[], items = 5, vehicles = 2) {
  const model = new Model();
  const random = new Random(seed);
  const has = (feature) => features.includes(feature);
  const op = (operator, ...operands) =>
    model.add(
      operator,
      operands.map((operand) => (Array.isArray(operand) ? model.graph.constant(operand[0]) : operand)),
    );
  const must = (...parts) => model.constrain(op(...parts));
  const table = (values, shape = [items]) =>
    model.graph.table({ shape, values: Float64Array.from(values) }, Kind.Int);
  const draw = (least, most, count = items) => upTo(count).map(() => least + random.below(most - least + 1));
  const share = Math.ceil(items / vehicles);
  const distances = table(draw(1, 20, items * items), [items, items]);
  const [depot, demands, prizes] = [table(draw(1, 20)), table(draw(1, 5)), table(draw(0, 25))];
  const opens = draw(0, 8 * share).sort((a, b) => a - b);
  const [earliest, latest] = [
    table(opens),
    table(opens.map((open) => open + (has("lateness") ? 2 : 20 + random.below(6 * share)))),
  ];
  const cargo = table(
    upTo(items).map((item) => (item === items - 1 && item % 2 === 0 ? 0 : item % 2 ? -3 : 3)),
  );
  // Three items for each vehicle, which fill it exactly.
  const triple = ([a, b]) => [a, b, 1000 - a - b];
  const thirds = has("full") && table(upTo(vehicles).flatMap(() => triple(draw(260, 370, 2))));
  const routes = upTo(vehicles).map(() => model.collection(Op.ListDecision, items));
  must(has("prizes") ? Op.Disjoint : Op.Partition, ...routes);

  const [costs, used, lateness] = [[], [], []];
  routes.forEach((route, vehicle) => {
    const count = op(Op.Count, route);
    const isUsed = op(Op.Gt, count, [0]);
    const at = (values, position) => op(Op.At, values, op(Op.At, route, position));
    const legTo = (position) =>
      op(Op.At, distances, op(Op.At, route, op(Op.Sub, position, [1])), op(Op.At, route, position));
    const over = (operator, first, body) => model.fold(operator, op(Op.Range, [first], count), body);
    const sumOf = (values) => model.fold(Op.Sum, route, (item) => op(Op.At, values, item));
    const lastPosition = op(Op.Sub, count, [1]);
    const ends = has("cycle")
      ? op(Op.At, distances, op(Op.At, route, lastPosition), op(Op.At, route, [0]))
      : op(Op.If, isUsed, op(Op.Sum, at(depot, [0]), at(depot, lastPosition)), [0]);
    const length = op(Op.Sum, over(Op.Sum, 1, legTo), ends);
    const size = has("mixed") ? 1 + (vehicle % 2) : 1;
    used.push(isUsed);
    costs.push(op(Op.Prod, length, [size]));
    if (has("prizes")) costs.push(op(Op.Prod, sumOf(prizes), [-1]));
    if (has("capacity")) must(Op.Leq, sumOf(demands), [4 * share * size]);
    if (has("full")) must(Op.Leq, sumOf(thirds), [1000]);
    if (has("length")) must(Op.Leq, length, [20 + 9 * share]);
    if (has("mixed") && vehicle === 0) must(Op.Not, op(Op.Contains, route, [2]));
    if (has("windows") || has("lateness")) {
      const times = model.recurrence(op(Op.Range, [0], count), (position, before) =>
        op(
          Op.Max,
          at(earliest, position),
          op(Op.If, op(Op.Eq, position, [0]), at(depot, position), op(Op.Sum, before, legTo(position))),
        ),
      );
      const delay = (position) => op(Op.Sub, op(Op.At, times, position), at(latest, position));
      if (has("lateness")) lateness.push(over(Op.Sum, 0, (position) => op(Op.Max, [0], delay(position))));
      else
        model.constrain(
          over(Op.And, 0, (position) => op(Op.Leq, op(Op.At, times, position), at(latest, position))),
        );
    }
    const tie = (first, second) => {
      must(Op.Eq, op(Op.Contains, route, [first]), op(Op.Contains, route, [second]));
      must(Op.Leq, op(Op.IndexOf, route, [first]), op(Op.IndexOf, route, [second]));
    };
    if (has("chain")) for (const first of [0, 1]) tie(first, first + 1);
    if (has("pairs")) {
      for (let pickup = 0; pickup + 1 < items; pickup += 2) tie(pickup, pickup + 1);
      const loads = model.recurrence(op(Op.Range, [0], count), (position, before) =>
        op(Op.Sum, before, at(cargo, position)),
      );
      model.constrain(
        over(Op.And, 0, (position) => op(Op.Leq, op(Op.At, loads, position), [items > 5 ? 6 : 3])),
      );
    }
    if (has("odd term"))
      costs.push(over(Op.Sum, 0, (position) => op(Op.Prod, position, at(demands, position))));
    if (has("odd constraint"))
      must(
        Op.Leq,
        over(Op.Sum, 0, (position) => op(Op.Prod, position, at(demands, position))),
        [2 * share * share],
      );
  });
  if (has("lateness")) model.addObjective(op(Op.Sum, ...lateness), false);
  if (has("fewest")) model.addObjective(op(Op.Sum, ...used), false);
  if (has("number")) {
    const number = model.decision(Op.IntDecision, 0, items);
    costs.push(op(Op.Pow, op(Op.Sub, number, op(Op.Count, routes[0])), [2]));
  }
  model.addObjective(op(Op.Sum, ...costs), false);
  return { model, items, vehicles, features };
}

/** The optimum over every way to put the items on the routes, or undefined if there is none. */
export function optimumOfFleet({ model, items, vehicles, features }) {
  let best: number[] | undefined;
  const place = (routes, item) => {
    if (item === items) {
      const costs = scoreModel(model, features.includes("number") ? [...routes, routes[0].length] : routes);
      const rank = costs?.findIndex((cost, index) => cost !== best?.[index]);
      if (costs && (!best || costs[rank] < best[rank])) best = costs;
      return;
    }
    if (features.includes("prizes")) place(routes, item + 1);
    routes.forEach((route, vehicle) => {
      for (let gap = 0; gap <= route.length; gap++)
        place(routes.with(vehicle, route.toSpliced(gap, 0, item)), item + 1);
    });
  };
  place(
    upTo(vehicles).map(() => []),
    0,
  );
  return best;
}
