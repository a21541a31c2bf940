/**
 * Which member of an array each index chooses, so that a member wakes only those that read it.
 * A member's cell and the cells of the choices that fall on it form a ring.
 */
export class Choices {
  /** By cell. A cell in no ring leads to itself. */
  readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** By choice: the cell of its member, or 0. */
  private readonly memberOf: Int32Array;
  /** Each change since the last commit: the choice, then the member that it left. */
  private readonly changes: number[] = [];
  private changesEnd = 0;

  constructor(cellCount: number) {
    this.next = new Int32Array(cellCount).map((_, cell) => cell);
    this.previous = this.next.slice();
    this.memberOf = new Int32Array(cellCount);
  }

  choose(choice: number, member: number): void {
    this.changes[this.changesEnd++] = choice;
    this.changes[this.changesEnd++] = this.memberOf[choice];
    this.link(choice, member);
  }

  finish(keepsChanges: boolean): void {
    if (!keepsChanges) {
      for (let entry = this.changesEnd - 2; entry >= 0; entry -= 2)
        this.link(this.changes[entry], this.changes[entry + 1]);
    }
    this.changesEnd = 0;
  }

  private link(choice: number, member: number): void {
    const { next, previous } = this;
    next[previous[choice]] = next[choice];
    previous[next[choice]] = previous[choice];
    const after = member === 0 ? choice : next[member];
    const before = member === 0 ? choice : member;
    next[choice] = after;
    previous[choice] = before;
    previous[after] = choice;
    next[before] = choice;
    this.memberOf[choice] = member;
  }
}
