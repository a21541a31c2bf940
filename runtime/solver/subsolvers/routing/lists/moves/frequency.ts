const MEMORY = 100;

/** How often something has happened of late. */
export class Frequency {
  value = 0;
  private count = 0;

  add(happened: boolean): void {
    this.value += (Number(happened) - this.value) / Math.min(MEMORY, ++this.count);
  }
}
