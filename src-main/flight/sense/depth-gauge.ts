import type { DepthDatum } from '@shared/contract/flight';
import { GRAVITY } from '@shared/maths/scalar';

const STANDARD_ATMOSPHERE_MBAR = 1013.25;
/** From a mountain lake to a strong high at sea level. */
export const AIR_MBAR = { min: 600, max: 1050 };
/** A first reading this close to the day's surface pressure is the weather, and not water. */
const WEATHER_MBAR = 3;
const PASCALS_PER_MBAR = 100;

const depthUnder = (mbar: number, density: number): number => (mbar * PASCALS_PER_MBAR) / (density * GRAVITY);

export class DepthGauge {
  private beforeZero: DepthDatum | undefined;

  /** `rememberedMbar` is the surface pressure from an earlier start on the same day. */
  constructor(
    public datum: DepthDatum | undefined,
    private readonly rememberedMbar?: number,
  ) {}

  get canUndo(): boolean {
    return this.beforeZero !== undefined;
  }

  /** The datum is taken once, so that a reconnect under water keeps the depth. */
  depthAt(pressureMbar: number, density: number): number {
    this.datum ??= this.firstDatum(pressureMbar);
    return depthUnder(pressureMbar - this.datum.mbar, density);
  }

  /** How far under water the depth was zeroed. */
  zeroDepth(density: number): number {
    const mbar = this.datum?.mbar ?? 0;
    return mbar > AIR_MBAR.max ? depthUnder(mbar - STANDARD_ATMOSPHERE_MBAR, density) : 0;
  }

  doubt(): void {
    if (this.datum && this.datum.source !== 'guessed') this.datum = { ...this.datum, source: 'guessed' };
  }

  pressureAt(depth: number, density: number): number {
    return (this.datum?.mbar ?? STANDARD_ATMOSPHERE_MBAR) + (depth * density * GRAVITY) / PASCALS_PER_MBAR;
  }

  zero(pressureMbar: number): void {
    this.beforeZero = this.datum;
    this.datum = { mbar: pressureMbar, source: pressureMbar > AIR_MBAR.max ? 'guessed' : 'measured' };
  }

  undoZero(): void {
    this.datum = this.beforeZero;
    this.beforeZero = undefined;
  }

  private firstDatum(mbar: number): DepthDatum {
    const { rememberedMbar } = this;
    if (rememberedMbar !== undefined && (mbar > rememberedMbar + WEATHER_MBAR || mbar < AIR_MBAR.min))
      return { mbar: rememberedMbar, source: 'remembered' };
    return mbar < AIR_MBAR.min || mbar > AIR_MBAR.max
      ? { mbar: STANDARD_ATMOSPHERE_MBAR, source: 'guessed' }
      : { mbar, source: 'measured' };
  }
}
