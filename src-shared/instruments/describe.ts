import { headingText } from '../display/texts';
import { formatValue, thicknessUnit, unitOf, type UnitSystem } from '../display/units';
import { radians } from '../maths/scalar';
import { placeText } from '../navigation/coordinates';
import type { InstrumentReading } from './kind';

/** A reading in words, for the screen and the terminal. */
export function describeReading(reading: InstrumentReading, units: UnitSystem = 'metric'): string {
  switch (reading.type) {
    case 'altitude':
      return `Altitude ${formatValue(reading.altitudeM, unitOf('length', units))}`;
    case 'velocity':
      return `Speed ${formatValue(Math.hypot(reading.forwardMps, reading.starboardMps), unitOf('speed', units))}`;
    case 'position':
    case 'boat':
      return `${reading.type === 'boat' ? 'Boat ' : ''}${placeText({ lat: reading.latitudeDeg, lon: reading.longitudeDeg }, 'degrees')}`;
    case 'relative': {
      const { rangeM, bearingDeg, from } = reading;
      const bearing =
        from === 'bow'
          ? `${headingText(radians(bearingDeg))} from the bow`
          : headingText(radians(bearingDeg), from);
      return `${formatValue(rangeM, unitOf('length', units), 1)} at ${bearing}`;
    }
    case 'sonar':
      return `${reading.bearingsDeg.length > 1 ? `${reading.bearingsDeg.length} beams` : `A line at ${reading.bearingsDeg[0]!.toFixed(0)}°`} to ${formatValue(reading.rangeM, unitOf('length', units), 1)}`;
    case 'thickness':
      return `Thickness ${formatValue(reading.thicknessMm, thicknessUnit(units))}`;
    case 'value':
      return `${reading.name} ${String(reading.value).replace('-', '−')} ${reading.unit}`.trimEnd();
    case 'grid':
      return `${reading.eastingM.toFixed(1)} E ${reading.northingM.toFixed(1)} N`;
    case 'heading':
      return `Heading ${headingText(radians(reading.headingDeg), reading.reference)}`;
    case 'course':
      return `Course ${headingText(radians(reading.courseDeg), 'true')} at ${formatValue(reading.speedMps, unitOf('speed', units))}`;
  }
}
