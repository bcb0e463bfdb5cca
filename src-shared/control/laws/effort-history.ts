const KEPT = 1.5;

/** The efforts sent lately, each in force until the next. */
export class EffortHistory {
  private readonly times = [-Infinity];
  private readonly efforts = [0];

  get latest(): number {
    return this.efforts.at(-1)!;
  }

  add(effort: number, time: number): void {
    this.times.push(time);
    this.efforts.push(effort);
    while (this.times[1]! < time - KEPT) {
      this.times.shift();
      this.efforts.shift();
    }
  }

  /** Calls `visit` for each stretch of constant effort between two times. */
  replay(from: number, to: number, visit: (effort: number, dt: number) => void): void {
    const { times, efforts } = this;
    let index = times.length - 1;
    while (index > 0 && times[index]! > from) index--;
    for (let time = from; time < to; index++) {
      const end = Math.min(to, times[index + 1] ?? to);
      if (end > time) visit(efforts[index]!, end - time);
      time = Math.max(time, end);
    }
  }
}
