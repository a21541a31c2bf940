/** Whole-number durations, `stageCount` to a job, that add up to less than 2^31. */
export interface Line {
  readonly jobCount: number;
  readonly stageCount: number;
  readonly durations: Int32Array;
}

export const LONGEST = 2 ** 31 - 1;

/** Without a branch, which the processor would mispredict half of the time. */
function later(a: number, b: number): number {
  const lead = (a - b) | 0;
  return (a - (lead & (lead >> 31))) | 0;
}

/** Some of a line's jobs in order, with Taillard's heads and tails to evaluate every insertion in one sweep. */
export class JobSequence {
  readonly jobs: Int32Array;
  count = 0;
  /** The makespan that the latest `bestPosition` would give. */
  bestMakespan = 0;
  /** Row k: when each stage is done with the first k jobs. */
  private readonly heads: Int32Array;
  /** Row k: the time from each stage's start on the last k jobs to the end. */
  private readonly tails: Int32Array;
  private knownHeads = 0;
  private knownTails = 0;

  constructor(private readonly line: Line) {
    this.jobs = new Int32Array(line.jobCount);
    this.heads = new Int32Array((line.jobCount + 1) * line.stageCount);
    this.tails = new Int32Array(this.heads.length);
  }

  get makespan(): number {
    this.extendHeads();
    return this.heads[(this.count + 1) * this.line.stageCount - 1];
  }

  load(jobs: ArrayLike<number>): void {
    this.jobs.set(jobs);
    this.count = jobs.length;
    this.knownHeads = 0;
    this.knownTails = 0;
  }

  remove(position: number): number {
    const job = this.jobs[position];
    this.jobs.copyWithin(position, position + 1, this.count--);
    this.forgetAround(position);
    return job;
  }

  insert(job: number, position: number): void {
    this.forgetAround(position);
    this.jobs.copyWithin(position + 1, position, this.count++);
    this.jobs[position] = job;
  }

  /** Where, from `first` to `last`, an absent job gives the least makespan. Ties go to the most slack. */
  bestPosition(job: number, first = 0, last: number = this.count): number {
    this.extendHeads();
    this.extendTails();
    const { heads, tails, count } = this;
    const { durations, stageCount } = this.line;
    const own = job * stageCount;
    let best = first;
    let least = LONGEST;
    let leastTotal = 0;
    for (let position = first; position <= last; position++) {
      const head = position * stageCount;
      const tail = (count - position) * stageCount;
      let end = 0;
      let makespan = 0;
      let total = 0;
      for (let stage = 0; stage < stageCount && makespan <= least; stage++) {
        end = (later(end, heads[head + stage]) + durations[own + stage]) | 0;
        const path = (end + tails[tail + stage]) | 0;
        makespan = later(makespan, path);
        total += path;
      }
      if (makespan > least || (makespan === least && total >= leastTotal)) continue;
      best = position;
      least = makespan;
      leastTotal = total;
    }
    this.bestMakespan = least;
    return best;
  }

  private forgetAround(position: number): void {
    this.knownHeads = Math.min(this.knownHeads, position);
    this.knownTails = Math.min(this.knownTails, this.count - position);
  }

  private extendHeads(): void {
    const { heads, jobs, count } = this;
    const { durations, stageCount } = this.line;
    for (let known = this.knownHeads; known < count; known++) {
      const own = jobs[known] * stageCount;
      const row = known * stageCount;
      let time = 0;
      for (let stage = 0; stage < stageCount; stage++) {
        time = (later(time, heads[row + stage]) + durations[own + stage]) | 0;
        heads[row + stageCount + stage] = time;
      }
    }
    this.knownHeads = count;
  }

  private extendTails(): void {
    const { tails, jobs, count } = this;
    const { durations, stageCount } = this.line;
    for (let known = this.knownTails; known < count; known++) {
      const own = jobs[count - 1 - known] * stageCount;
      const row = known * stageCount;
      let time = 0;
      for (let stage = stageCount - 1; stage >= 0; stage--) {
        time = (later(time, tails[row + stage]) + durations[own + stage]) | 0;
        tails[row + stageCount + stage] = time;
      }
    }
    this.knownTails = count;
  }
}
