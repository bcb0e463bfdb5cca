import { formatValue, unitOf, type UnitSystem } from '@shared/display/units';

/** For a sentence to the pilot. */
export const formatLength = (metres: number, units: UnitSystem): string =>
  formatValue(metres, unitOf('length', units), 1).replace('.0 ', ' ');
