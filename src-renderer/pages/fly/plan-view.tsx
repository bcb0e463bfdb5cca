import { useMemo, type MouseEvent } from 'react';
import { formatValue } from '@shared/contract/units';
import { degrees, radians } from '@shared/maths/scalar';
import { act } from '../../station/connection';
import { useReading } from '../../station/feed';
import { useFlight, useUnit } from '../../station/store';
import { useTrack, type Place } from '../../station/track';

const [WIDTH, HEIGHT] = [390, 280];

/** North up, centred on the vehicle. `span` is the metres across it. */
export function PlanView({ span }: { span: number }) {
  const { points, home, markers } = useTrack();
  const destination = useFlight((flight) => flight.destination);
  const unit = useUnit('length');
  const scale = WIDTH / span;
  const reading = { north: useReading('north', 0.5 / scale), east: useReading('east', 0.5 / scale) };
  const heading = useReading('heading', radians(2)) || 0;
  const uncertainty = useReading('positionUncertainty', 1 / scale) || 0;
  const lost = Number.isNaN(reading.north);
  const centre = lost ? (points.at(-1) ?? { north: 0, east: 0 }) : reading;
  const at = ({ north, east }: Place) =>
    `translate(${(east - centre.east) * scale} ${(centre.north - north) * scale})`;
  const track = useMemo(
    () =>
      points
        .map(({ north, east }) => `${(east * scale).toFixed(1)},${(-north * scale).toFixed(1)}`)
        .join(' '),
    [points, scale],
  );

  const goTo = ({ clientX, clientY, currentTarget }: MouseEvent<SVGSVGElement>) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM()!.inverse());
    void act({ type: 'goTo', north: centre.north - y / scale, east: centre.east + x / scale });
  };
  return (
    <svg
      className="plan-view"
      viewBox={`${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label="Plan view: tap a point to go there"
      onClick={goTo}
    >
      {[1, 2].map((ring) => (
        <circle key={ring} r={(ring * WIDTH) / 5} className="ring" />
      ))}
      <text x={WIDTH / 5 + 4} y={-4}>
        {formatValue(span / 5, unit, 1)}
      </text>
      <text y={-HEIGHT / 2 + 16} textAnchor="middle">
        N
      </text>
      <polyline points={track} transform={at({ north: 0, east: 0 })} className="track" />
      {home && <path d="M-7 7V-2L0-9 7-2V7Z" transform={at(home)} className="place" />}
      {markers.map((marker) => (
        <g key={marker.number} transform={at(marker)}>
          <circle r={9} className="place" />
          <text y={4} textAnchor="middle">
            {marker.number}
          </text>
        </g>
      ))}
      {destination && <path d="M-9 0H9M0-9V9" transform={at(destination)} className="destination" />}
      <circle r={uncertainty * scale} className="uncertainty" />
      <path
        d="M0-12 8 9 0 5-8 9Z"
        transform={`rotate(${degrees(heading)})`}
        className={lost ? 'place' : 'vehicle'}
      />
      {lost && (
        <text y={32} textAnchor="middle">
          No position
        </text>
      )}
    </svg>
  );
}
