import type { Unit } from '@shared/contract/units';
import type { PaletteName } from '@shared/sonar/palettes';
import type { Fan } from '@shared/sonar/picture';
import type { Ping } from '@shared/sonar/ping';

export interface SonarStyle {
  palette: PaletteName;
  unit: Unit;
}

export interface SonarCopy {
  picture: ImageBitmap;
  fan: Fan;
}

export type ToSonarPainter =
  | { type: 'canvas'; canvas: OffscreenCanvas | undefined }
  | { type: 'size'; width: number; height: number; scale: number }
  | { type: 'style'; style: SonarStyle }
  /** With `afresh`, what was drawn before is forgotten. */
  | { type: 'pings'; pings: Ping[]; afresh: boolean }
  /** `bare` is for laying over the chart. */
  | { type: 'copy'; bare: boolean };

export type FromSonarPainter =
  /** The last pings are on the canvas, or soon will be. */
  { type: 'taken' } | { type: 'drawn'; fan: Fan | undefined } | { type: 'copy'; copy: SonarCopy | undefined };
