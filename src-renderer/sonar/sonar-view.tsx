import { X } from 'lucide-react';
import { useState, type MouseEvent, type ReactNode } from 'react';
import { headingText } from '@shared/display/texts';
import { formatValue } from '@shared/display/units';
import { along, bearingOf, lengthOf, plus } from '@shared/navigation/offset';
import type { Fan } from '@shared/sonar/picture';
import { useNorth } from '../station/north';
import { useUnit } from '../station/store';
import { Button } from '../ui/button';
import type { SonarScreen } from './screen';

/** By the compass, so that it stays on its echo while the vehicle turns. With no compass it is from the bow. */
export interface SonarTarget {
  range: number;
  bearing: number;
}

interface Props {
  screen: SonarScreen;
  /** What can be done with a single point. */
  actions?: (target: SonarTarget) => ReactNode;
}

export function SonarCanvas({ screen }: Props) {
  const stale = screen.useState((state) => state.stale);
  const { attach } = screen;
  return (
    <>
      <canvas ref={attach} role="img" aria-label="Sonar" className={stale ? 'stale' : undefined} />
      {stale && <span className="no-echo tone-caution">No sonar</span>}
    </>
  );
}

function Points({ screen, points }: Props & { points: SonarTarget[] }) {
  const fan = screen.useState((state) => state.fan);
  if (!fan) return null;
  const spots = points.map(({ range, bearing }) => {
    const [up, right] = along(bearing - (fan.heading ?? 0), (fan.radius * range) / fan.rangeM);
    return [100 * (fan.x + right), 100 * (fan.y - up)] as const;
  });
  return (
    <svg viewBox="0 0 1000 100" preserveAspectRatio="xMinYMin slice" aria-hidden>
      <polyline points={spots.join(' ')} />
      {spots.map(([cx, cy], i) => (
        <circle key={i} cx={cx} cy={cy} r={1.8} />
      ))}
    </svg>
  );
}

function targetAt({ currentTarget, clientX, clientY }: MouseEvent, fan: Fan): SonarTarget | undefined {
  const { left, top, height } = currentTarget.getBoundingClientRect();
  const offset = [fan.y - (clientY - top) / height, (clientX - left) / height - fan.x] as const;
  const range = (fan.rangeM * lengthOf(offset)) / fan.radius;
  return range <= fan.rangeM ? { range, bearing: bearingOf(offset) + (fan.heading ?? 0) } : undefined;
}

/** A tap gives a range and a bearing, and a second one the length between the two. */
export function SonarView({ screen, actions }: Props) {
  const [points, setPoints] = useState<SonarTarget[]>([]);
  const unit = useUnit('length');
  const { north, correction } = useNorth();
  const byCompass = screen.useState(({ fan }) => typeof fan?.heading === 'number');
  const tap = (event: MouseEvent) => {
    const { fan } = screen.useState.getState();
    const target = fan && targetAt(event, fan);
    setPoints(target ? [...(points.length === 1 ? points : []), target] : []);
  };
  const [first, second] = points;
  const text = second
    ? `Length ${formatValue(lengthOf(plus(along(first!.bearing, first!.range), along(second.bearing, second.range), -1)), unit)}`
    : first &&
      `${formatValue(first.range, unit)} at ${byCompass ? headingText(first.bearing + correction, north) : `${headingText(first.bearing)} from the bow`}`;
  return (
    <div className="sonar-view">
      <div className="sonar" onClick={tap}>
        <SonarCanvas screen={screen} />
        {first && <Points screen={screen} points={points} />}
      </div>
      {first && (
        <div className="sonar-readout">
          <output className="grow" aria-label="On the sonar">
            {text}
          </output>
          {!second && byCompass && actions?.(first)}
          <Button icon={X} aria-label="Clear the points" onClick={() => setPoints([])} />
        </div>
      )}
    </div>
  );
}
