import type { Unit } from '@shared/display/units';
import type { PaletteName } from '@shared/sonar/palettes';
import type { Fan } from '@shared/sonar/picture';

export interface SonarStyle {
  palette: PaletteName;
  unit: Unit;
}

export interface SonarCopy {
  picture: ImageBitmap;
  fan: Fan;
}

export interface SonarPage {
  /** The last pings are on the canvas, or soon will be. */
  onTaken(): void;
  onDrawn(fan: Fan | undefined): void;
}
