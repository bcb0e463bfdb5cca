export interface Point {
  x: number;
  y: number;
}

/** A ring buffer of telemetry rows. The first column is time, which only grows. */
export class History {
  private times: Float64Array;
  private values: Float32Array;
  private written = 0;

  constructor(
    readonly width: number,
    private readonly capacity = 13_000,
  ) {
    this.times = new Float64Array(capacity);
    this.values = new Float32Array(capacity * width);
  }

  get latestTime(): number {
    return this.written > 0 ? this.timeAt(this.written - 1) : 0;
  }

  add(row: Float64Array): void {
    const slot = this.written++ % this.capacity;
    this.times[slot] = row[0]!;
    this.values.set(row, slot * this.width);
  }

  /** For a paused plot, which the ring would otherwise overwrite. */
  copy(): History {
    return Object.assign(new History(this.width, 0), this, {
      times: this.times.slice(),
      values: this.values.slice(),
    });
  }

  /** The row in force at `time`. */
  rowAt(time: number): Float32Array | undefined {
    const index = this.indexAfter(time) - 1;
    const start = (index % this.capacity) * this.width;
    return index < this.oldest ? undefined : this.values.subarray(start, start + this.width);
  }

  /** Each bucket's least and greatest value, in the order that they came, so that no spike is lost. NaN is a gap. */
  decimate(column: number, from: number, to: number, buckets: number): Point[] {
    const points: Point[] = [];
    const span = (to - from) / buckets;
    let bucket = NaN;
    let low = -1;
    let high = -1;
    const point = (index: number) => ({ x: this.timeAt(index), y: this.valueAt(index, column) });
    const close = () => {
      if (low >= 0) points.push(point(Math.min(low, high)));
      if (low !== high) points.push(point(Math.max(low, high)));
      low = high = -1;
    };
    for (let index = this.indexAfter(from), end = this.indexAfter(to); index < end; index++) {
      const value = this.valueAt(index, column);
      // Buckets are fixed in time, so that the line does not shimmer as it scrolls.
      const present = Math.floor(this.timeAt(index) / span);
      if (present !== bucket || Number.isNaN(value)) close();
      bucket = present;
      if (Number.isNaN(value)) {
        if (!Number.isNaN(points.at(-1)?.y ?? NaN)) points.push(point(index));
        continue;
      }
      if (low < 0 || value < this.valueAt(low, column)) low = index;
      if (high < 0 || value > this.valueAt(high, column)) high = index;
    }
    close();
    return points;
  }

  private get oldest(): number {
    return Math.max(0, this.written - this.capacity);
  }

  private timeAt(index: number): number {
    return this.times[index % this.capacity]!;
  }

  private valueAt(index: number, column: number): number {
    return this.values[(index % this.capacity) * this.width + column]!;
  }

  private indexAfter(time: number): number {
    let low = this.oldest;
    let high = this.written;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.timeAt(middle) <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
