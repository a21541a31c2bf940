import { checkpoint } from "../../../core/interruption.ts";
import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";

const MOST_PAIRS_READ = 4_000_000;

export interface SetupRange {
  readonly least: number;
  readonly most: number;
}

/** By machine, a range that holds 0 and all its set-up times. Infinite where there are too many to read. */
export function setupRanges({ tasks, machines }: Scheduling): SetupRange[] {
  const users = machines.map((): number[] => []);
  tasks.forEach(({ modes }, task) => {
    for (const mode of modes) for (const machine of mode.machines) users[machine].push(task);
  });
  return machines.map(({ setup, firstSetup }, machine) => {
    if (setup && users[machine].length ** 2 > MOST_PAIRS_READ) {
      return { least: Number.NEGATIVE_INFINITY, most: Number.POSITIVE_INFINITY };
    }
    let [least, most] = [0, 0];
    for (const before of users[machine]) {
      if (firstSetup) most = Math.max(most, firstSetup(before));
      if (!setup) continue;
      checkpoint();
      for (const after of users[machine]) {
        const time = before === after ? 0 : setup(before, after);
        least = Math.min(least, time);
        most = Math.max(most, time);
      }
    }
    return { least, most };
  });
}
