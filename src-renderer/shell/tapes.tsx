import { memo, useContext, useRef, type PointerEvent } from 'react';
import { headingText } from '@shared/display/texts';
import { onCompass } from '@shared/contract/position';
import { formatNumber, formatValue, toShown } from '@shared/display/units';
import { clamp, compassDegrees, degrees, radians, wrapAngle } from '@shared/maths/scalar';
import { steer } from '../station/steer';
import { FeedContext, liveFeed, useReading } from '../station/feed';
import { useNorth } from '../station/north';
import { useUnit } from '../station/store';
import { PictureScale } from './picture-frame';

const PIXELS_PER_DEGREE = 4;
const PIXELS_PER_METRE = 60;
const DRAG_SLOP = 6;
const DRAG_INTERVAL_MS = 80;
const CARDINALS: Record<number, string> = { 0: 'N', 90: 'E', 180: 'S', 270: 'W' };

/** Dragging along a tape moves its hold's target. With the hold off, or in a replay, it does nothing. */
function useTargetDrag(
  dof: 'yaw' | 'z',
  direction: 'clientX' | 'clientY',
  toTarget: (from: number, pixels: number) => number,
) {
  const live = useContext(FeedContext) === liveFeed;
  const drag = useRef<{ pixel: number; target: number; sentAt: number } | undefined>(undefined);
  const move = (event: PointerEvent, last: boolean) => {
    const from = drag.current;
    if (last) drag.current = undefined;
    if (!from || (from.sentAt === 0 && Math.abs(event[direction] - from.pixel) < DRAG_SLOP)) return;
    if (!last && event.timeStamp - from.sentAt < DRAG_INTERVAL_MS) return;
    from.sentAt = event.timeStamp;
    const tape = event.currentTarget as HTMLElement;
    const scale = tape.getBoundingClientRect().width / tape.offsetWidth;
    void steer(() => ({
      type: 'setTarget',
      dof,
      value: toTarget(from.target, (event[direction] - from.pixel) / scale),
    }));
  };
  return {
    onPointerDown(event: PointerEvent) {
      const target = liveFeed.read(`${dof}.setpoint`);
      drag.current =
        live && Number.isFinite(target) ? { pixel: event[direction], target, sentAt: 0 } : undefined;
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove: (event: PointerEvent) => move(event, false),
    onPointerUp: (event: PointerEvent) => move(event, true),
    onPointerCancel: () => (drag.current = undefined),
  };
}

const CompassScale = memo(function CompassScale() {
  const marks = Array.from({ length: 97 }, (_, i) => 5 * i - 60);
  const x = (mark: number) => (mark + 60) * PIXELS_PER_DEGREE;
  return (
    <svg width={480 * PIXELS_PER_DEGREE} height={44} aria-hidden>
      <path d={marks.map((mark) => `M${x(mark)} 44v${mark % 15 === 0 ? -14 : -7}`).join('')} />
      {marks
        .filter((mark) => mark % 15 === 0)
        .map((mark) => (
          <text
            key={mark}
            x={x(mark)}
            y={20}
            textAnchor="middle"
            fontSize={mark % 90 === 0 ? 16 : 12}
            fontWeight={mark % 90 === 0 ? 700 : 400}
          >
            {CARDINALS[compassDegrees(mark)] ?? compassDegrees(mark)}
          </text>
        ))}
    </svg>
  );
});

function Value({ label, text, stale }: { label: string; text: string; stale: boolean }) {
  return (
    <output className={stale ? 'value tone-caution' : 'value'} aria-label={label} aria-live="off">
      {stale ? `No ${label.toLowerCase()}` : text}
    </output>
  );
}

export function HeadingTape() {
  const { north, correction } = useNorth();
  const heading = onCompass(useReading('heading', radians(0.2)) + correction);
  const digits = useReading('heading', radians(0.2), 'calm') + correction;
  const target = useReading('yaw.setpoint', radians(0.2)) + correction;
  const drag = useTargetDrag(
    'yaw',
    'clientX',
    (from, pixels) =>
      radians(Math.round(degrees(from + correction) + pixels / PIXELS_PER_DEGREE)) - correction,
  );
  const relative = useReading('relativeHeading', radians(0.2));
  const relativeDigits = Math.round(degrees(useReading('relativeHeading', radians(0.2), 'calm')));
  const scale = useContext(PictureScale);
  const offset = clamp(degrees(wrapAngle(target - heading)), -45, 45);
  return (
    <div className="tape heading-tape">
      <div className="window" {...drag}>
        <div className="track" key={scale}>
          <div
            className="scale"
            hidden={Number.isNaN(heading)}
            style={{ transform: `translateX(${-(degrees(heading || 0) + 60) * PIXELS_PER_DEGREE}px)` }}
          >
            <CompassScale />
          </div>
          {Number.isFinite(relative) && (
            <div className="zero" style={{ translate: -degrees(relative) * PIXELS_PER_DEGREE }} />
          )}
        </div>
        {Number.isFinite(offset) && <div className="bug" style={{ translate: offset * PIXELS_PER_DEGREE }} />}
      </div>
      <Value
        label="Heading"
        text={headingText(digits, north)}
        stale={Number.isNaN(heading) || Number.isNaN(digits)}
      />
      {Number.isFinite(target) && <span className="target plate">Hold {headingText(target, north)}</span>}
      {Number.isFinite(relativeDigits) && (
        <output className="relative plate" aria-label="Relative heading" aria-live="off">
          Rel {relativeDigits > 0 && '+'}
          {formatNumber(relativeDigits, 0)}°
        </output>
      )}
    </div>
  );
}

/** Marks around `middle`, in the user's own unit. */
const DepthScale = memo(function DepthScale(props: { middle: number; pixels: number; minor: number }) {
  const { middle, pixels, minor } = props;
  const marks = Array.from({ length: 41 }, (_, i) => middle / minor + i - 20).filter((mark) => mark >= 0);
  const y = (mark: number) => 300 + (mark * minor - middle) * pixels;
  return (
    <svg width={56} height={600} aria-hidden>
      <path d={marks.map((mark) => `M0 ${y(mark)}h${mark % 5 === 0 ? 14 : 7}`).join('')} />
      {marks
        .filter((mark) => mark % 5 === 0)
        .map((mark) => (
          <text key={mark} x={24} y={y(mark) + 4}>
            {Math.round(mark * minor)}
          </text>
        ))}
    </svg>
  );
});

/** A measured altitude, or failing that one from the typed bottom, which says so. */
function Altitude() {
  const unit = useUnit('length');
  const measured = useReading('altitude', 0.01, 'calm');
  const typed = useReading('pseudoAltitude', 0.01, 'calm');
  const target = useReading('altitudeTarget', 0.01, 'calm');
  const isTyped = Number.isNaN(measured);
  if (isTyped && Number.isNaN(typed)) return null;
  return (
    <div className="altitude plate">
      <small>{isTyped ? 'Above typed bottom' : 'Altitude'}</small>
      <output aria-label={isTyped ? 'Pseudo-altitude' : 'Altitude'} aria-live="off">
        {formatValue(isTyped ? typed : measured, unit, 1)}
      </output>
      {Number.isFinite(target) && <small className="held">Hold {formatValue(target, unit, 1)}</small>}
    </div>
  );
}

export function DepthTape({ guessed }: { guessed?: boolean }) {
  const unit = useUnit('length');
  const depth = useReading('depth', 0.01);
  const digits = useReading('depth', 0.01, 'calm');
  const target = useReading('z.setpoint', 0.01);
  const followsBottom = Number.isFinite(useReading('altitudeTarget', 1, 'calm'));
  const drag = useTargetDrag('z', 'clientY', (from, pixels) =>
    Math.max(0, Math.round(20 * (from + pixels / PIXELS_PER_METRE)) / 20),
  );
  const shown = toShown(depth || 0, unit);
  const pixels = PIXELS_PER_METRE / unit.factor;
  const scale = useContext(PictureScale);
  const offset = clamp(target - depth, -2.2, 2.2);
  return (
    <div className="tape depth-tape">
      <div className="window" {...drag}>
        <div className="track" key={scale}>
          <div
            className="scale"
            hidden={Number.isNaN(depth)}
            style={{ transform: `translateY(${-300 - (shown - Math.round(shown)) * pixels}px)` }}
          >
            <DepthScale middle={Math.round(shown)} pixels={pixels} minor={unit.factor === 1 ? 0.2 : 1} />
          </div>
        </div>
        {Number.isFinite(offset) && (
          <div className="bug" style={{ translate: `0 ${offset * PIXELS_PER_METRE}px` }} />
        )}
      </div>
      <Value
        label="Depth"
        text={formatValue(digits, unit)}
        stale={Number.isNaN(depth) || Number.isNaN(digits)}
      />
      {guessed && <span className="guess plate">A guess</span>}
      {Number.isFinite(target) && !followsBottom && (
        <span className="target plate">Hold {formatValue(target, unit)}</span>
      )}
      <Altitude />
    </div>
  );
}
