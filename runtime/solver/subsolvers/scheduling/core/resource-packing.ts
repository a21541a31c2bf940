/** Packs resources into the words of profiles. */
import type { Mode, Resource, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { Profile } from "./profile.ts";

const WORD_BITS = 31;
/** With room for one more unit and a guard, this fills a word. */
const MOST_UNITS = 2 ** 30 - 2;
const ONE_AT_A_TIME: Resource = { changes: [Number.NEGATIVE_INFINITY], capacities: [1] };

/** Where a resource lies, and how its amounts become ints. */
interface Field {
  readonly resource: Resource;
  readonly word: number;
  readonly shift: number;
  readonly bits: number;
  capacityOf(amount: number): number;
  demandOf(amount: number): number;
}

export class ResourcePacking {
  /** By machine: whether tasks only join its end. On the others they may fill gaps, as on any resource. */
  readonly isQueue: boolean[];
  private readonly words: Field[][] = [];
  private readonly userCounts: number[];
  private readonly resourceFields: Field[];
  private readonly machineFields: (Field | undefined)[];
  private usedBits = WORD_BITS;

  constructor({ tasks, machines, resources }: Scheduling) {
    const modes = tasks.flatMap((task) => task.modes);
    const amounts = resources.map((): number[] => []);
    this.isQueue = machines.map(({ setup, firstSetup }) => Boolean(setup ?? firstSetup));
    for (const mode of modes) {
      for (const { resource, amount } of mode.demands) amounts[resource].push(amount);
      if (mode.duration === 0) for (const machine of mode.machines) this.isQueue[machine] = true;
    }
    this.resourceFields = resources.map((resource, index) => this.addField(resource, amounts[index]));
    this.machineFields = this.isQueue.map((isQueue) => {
      // Machines share few tasks, so one word for several would only lengthen its profile.
      this.usedBits = WORD_BITS;
      return isQueue ? undefined : this.addField(ONE_AT_A_TIME, [1]);
    });
    this.userCounts = this.words.map(() => 0);
    for (const mode of modes) for (const word of this.demandsOf(mode).keys()) this.userCounts[word]++;
  }

  /** The packed demands, by word. */
  demandsOf({ duration, demands, machines }: Mode): Map<number, number> {
    const amounts = new Map<Field | undefined, number>(machines.map((each) => [this.machineFields[each], 1]));
    for (const { resource, amount } of demands) {
      const field = this.resourceFields[resource];
      amounts.set(field, (amounts.get(field) ?? 0) + amount);
    }
    const packed = new Map<number, number>();
    for (const [field, amount] of amounts) {
      if (!field || duration === 0 || amount === 0) continue;
      packed.set(field.word, (packed.get(field.word) ?? 0) | (field.demandOf(amount) << field.shift));
    }
    return packed;
  }

  /** By word. In mirrored profiles, time runs backwards: t becomes -t. */
  profiles(isMirrored: boolean): Profile[] {
    return this.words.map((fields, word) => {
      const [beginning, ...later] = [...new Set(fields.flatMap(({ resource }) => resource.changes))].sort(
        (a, b) => a - b,
      );
      const capacities = Array<number>(later.length + 1).fill(0);
      let guards = 0;
      for (const { resource, shift, bits, capacityOf } of fields) {
        guards |= 1 << (shift + bits);
        for (let segment = 0, step = 0; segment < capacities.length; segment++) {
          if (segment > 0 && resource.changes[step + 1] === later[segment - 1]) step++;
          capacities[segment] |= capacityOf(resource.capacities[step]) << shift;
        }
      }
      const changes = [beginning, ...(isMirrored ? later.reverse().map((time) => -time) : later)];
      return new Profile(
        changes,
        isMirrored ? capacities.reverse() : capacities,
        guards,
        this.userCounts[word],
      );
    });
  }

  private addField(resource: Resource, amounts: readonly number[]): Field {
    const total = amounts.reduce((sum, amount) => sum + amount, 0);
    const most = resource.capacities.reduce((a, b) => Math.max(a, Math.min(b, total)), 0);
    const areInts = amounts.every(Number.isInteger);
    const scale = most === 0 || (areInts && most <= MOST_UNITS) ? 1 : MOST_UNITS / most;
    // Floats may exceed a capacity by rounding, and ints may not.
    const round = areInts || most === 0 ? Math.ceil : Math.floor;
    const units = Math.min(MOST_UNITS, Math.round(most * scale));
    const bits = 32 - Math.clz32(units + 1);
    if (this.usedBits + bits + 1 > WORD_BITS) {
      this.words.push([]);
      this.usedBits = 0;
    }
    const field: Field = {
      resource,
      word: this.words.length - 1,
      shift: this.usedBits,
      bits,
      capacityOf: (amount) => (amount >= most ? units : Math.max(0, Math.floor(amount * scale))),
      demandOf: (amount) => Math.min(units + 1, round(amount * scale)),
    };
    this.words[field.word].push(field);
    this.usedBits += bits + 1;
    return field;
  }
}
