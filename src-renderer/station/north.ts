import { shownNorth } from '@shared/contract/position';
import type { North } from '@shared/display/texts';
import { radians } from '@shared/maths/scalar';
import { useReading } from './feed';
import { useSettings } from './store';

/** The north that headings are shown from, and what is added to the compass for it. */
export const useNorth = (): { north: North; correction: number } =>
  shownNorth(
    useSettings(({ position }) => position.north),
    useReading('declination', radians(0.01)),
  );
