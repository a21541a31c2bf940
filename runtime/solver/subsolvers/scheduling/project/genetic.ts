import { isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { Cycles } from "../../../search/cycles.ts";
import type { ActivityList } from "./activity-list.ts";
import type { Decoder } from "./decoder.ts";
import type { Moves } from "./moves.ts";

const FIRST_CYCLE_CHILDREN = 500;
const FIRST_POPULATION = 40;
/** Each cycle is twice as long as the one before. */
const POPULATION_GROWTH = 1.6;
const LEAST_POPULATION = 6;
const MOST_TASKS_IN_POPULATION = 2_000_000;
const MUTATION_CHANCE = 0.7;

/**
 * A genetic algorithm on justified activity lists. A child competes only with the parent that it resembles,
 * which keeps the population diverse (deterministic crowding). Dropping the worst as a cycle goes on makes
 * it converge on time.
 */
export class GeneticAlgorithm {
  private readonly cycles = new Cycles(FIRST_CYCLE_CHILDREN);
  private population: ActivityList[] = [];
  private fullSize = FIRST_POPULATION;
  private isPopulated = false;
  private constructedCount = 0;
  private child: ActivityList;
  /** By task: the part of the child's list that it goes to. */
  private readonly parts: Uint8Array;

  constructor(
    private readonly decoder: Decoder,
    private readonly moves: Moves,
    private readonly session: Session,
  ) {
    this.child = decoder.newSolution();
    this.parts = new Uint8Array(this.child.list.length);
  }

  step(): void {
    const { cycles, parts } = this;
    if (cycles.advance(1, this.session.progress)) {
      this.population = [];
      this.isPopulated = false;
      this.fullSize = Math.min(POPULATION_GROWTH * this.fullSize, MOST_TASKS_IN_POPULATION / parts.length);
    }
    const size = Math.max(LEAST_POPULATION, this.fullSize * (1 - cycles.stage) ** 2);
    this.isPopulated ||= this.population.length >= size;
    if (!this.isPopulated) this.addInitialMember();
    else if (this.population.length >= size + 1) this.dropWorst();
    else this.breed();
  }

  private addInitialMember(): void {
    const { decoder, session } = this;
    const solution = decoder.newSolution();
    const isFirst = this.constructedCount++ === 0;
    if (this.constructedCount === 2 && session.bestCosts[0] === 0) decoder.adoptBest(solution);
    else decoder.construct(solution, isFirst ? 0 : session.random.next() ** 2);
    decoder.justify(solution);
    this.population.push(solution);
  }

  private dropWorst(): void {
    const worst = this.population.reduce((a, b) => (isBetter(a.costs, b.costs) ? b : a));
    this.population.splice(this.population.indexOf(worst), 1);
  }

  private breed(): void {
    const { population, decoder, moves, child } = this;
    const { random } = this.session;
    const mother = random.below(population.length);
    const father = (mother + 1 + random.below(population.length - 1)) % population.length;
    this.cross(population[mother], population[father]);
    while (random.chance(MUTATION_CHANCE)) {
      if (moves.flexible.length > 0 && random.chance(0.5)) moves.changeMode(child);
      else moves.reinsert(child);
    }
    decoder.evaluate(child);
    decoder.justify(child);
    const isLikeMother = distance(child, population[mother]) <= distance(child, population[father]);
    const nearerParent = isLikeMother ? mother : father;
    if (isBetter(population[nearerParent].costs, child.costs)) return;
    this.child = population[nearerParent];
    population[nearerParent] = child;
  }

  /** Keeps a segment of the mother's list, with its modes. What is before it and after it takes the father's order. */
  private cross(mother: ActivityList, father: ActivityList): void {
    const { child, parts } = this;
    const { random } = this.session;
    const count = parts.length;
    const [a, b] = [random.below(count + 1), random.below(count + 1)];
    const [from, to] = [Math.min(a, b), Math.max(a, b)];
    for (let position = 0; position < count; position++) {
      const task = mother.list[position];
      parts[task] = position < from ? 0 : position < to ? 1 : 2;
      child.list[position] = task;
      child.modes[task] = (parts[task] === 1 ? mother : father).modes[task];
    }
    for (let position = 0, before = 0, after = to; position < count; position++) {
      const task = father.list[position];
      if (parts[task] === 0) child.list[before++] = task;
      else if (parts[task] === 2) child.list[after++] = task;
    }
  }
}

function distance(a: ActivityList, b: ActivityList): number {
  let total = 0;
  for (let task = 0; task < a.starts.length; task++) total += Math.abs(a.starts[task] - b.starts[task]);
  return total;
}
