import { CELL } from './axis-model';

const KEPT_CELLS = 100;

/** The commands sent lately, as their means over the model's cells. */
export class CommandTape {
  /** Whole cells from `first` on, each `width` numbers long. */
  readonly cells: number[] = [];
  /** The cell that is being filled. */
  open = -Infinity;
  private first = 0;
  private time = 0;
  private inForce: number[];
  private readonly totals: number[];

  /** `onCell` hears each cell as it is completed. */
  constructor(
    readonly width: number,
    private readonly onCell: (powers: readonly number[]) => void,
  ) {
    this.inForce = Array<number>(width).fill(0);
    this.totals = [...this.inForce];
  }

  add(powers: number[], time: number): void {
    this.runTo(time);
    this.inForce = powers;
  }

  has(cell: number): boolean {
    return cell >= this.first && cell <= this.open;
  }

  offsetOf(cell: number): number {
    return (cell - this.first) * this.width;
  }

  /** The means of the open cell so far, and how long that is. */
  get partial(): { powers: number[]; span: number } {
    const span = this.time - this.open * CELL;
    return { powers: this.totals.map((total) => total / span), span };
  }

  runTo(time: number): void {
    const { totals, cells, width } = this;
    if (time / CELL - this.open > KEPT_CELLS) {
      this.first = this.open = Math.floor(time / CELL) - KEPT_CELLS / 4;
      this.time = this.open * CELL;
      cells.length = 0;
      totals.fill(0);
    }
    while (this.time < time) {
      const cellEnd = (this.open + 1) * CELL;
      const end = Math.min(time, cellEnd);
      this.inForce.forEach((power, i) => (totals[i]! += power * (end - this.time)));
      this.time = end;
      if (end < cellEnd) break;
      const means = totals.map((total) => total / CELL);
      totals.fill(0);
      cells.push(...means);
      this.open++;
      this.onCell(means);
    }
    if (cells.length < 2 * KEPT_CELLS * width) return;
    cells.splice(0, KEPT_CELLS * width);
    this.first += KEPT_CELLS;
  }
}
