import { Droplet, Radar, RotateCcw, RotateCw, Thermometer, Zap, type LucideIcon } from 'lucide-react';
import { useContext, type ReactNode } from 'react';
import { thrusterChannel, thrusterLabel, type ChannelName } from '@shared/contract/channels';
import type { InstrumentStatus } from '@shared/contract/instruments';
import { formatValue, type Quantity } from '@shared/display/units';
import { degrees, radians } from '@shared/maths/scalar';
import { useReading } from '../station/feed';
import { useUnit } from '../station/store';
import { InstrumentPlates, type JudgedBy } from './instrument-plates';
import { PictureScale } from './picture-frame';
import { DepthTape, HeadingTape } from './tapes';

/** From the operator's manual. */
const TOO_MANY_TURNS = 3;
const PIXELS_PER_PITCH_DEGREE = 4;
const SHORT_NAMES: Record<string, string> = { port: 'Port', starboard: 'Stbd', vertical: 'Vert' };

function Horizon() {
  const roll = useReading('roll', radians(0.5));
  const pitch = useReading('pitch', radians(0.5));
  if (Number.isNaN(roll)) return null;
  return (
    <div
      className="horizon"
      role="img"
      aria-label={`Pitch ${degrees(pitch).toFixed(0)}°, roll ${degrees(roll).toFixed(0)}°`}
    >
      <svg
        className="ladder"
        width={300}
        height={120}
        style={{ transform: `rotate(${-roll}rad) translateY(${degrees(pitch) * PIXELS_PER_PITCH_DEGREE}px)` }}
      >
        <path d="M0 60h105M195 60h105" strokeWidth={1.5} />
        <path d="M90 20h25M185 20h25M90 100h25M185 100h25" />
      </svg>
      <svg width={300} height={120}>
        <path d="M120 60h18l12 9 12-9h18" strokeWidth={2} />
      </svg>
    </div>
  );
}

function Turns() {
  const turns = useReading('turns', 0.1);
  if (Number.isNaN(turns)) return null;
  const tooMany = Math.abs(turns) > TOO_MANY_TURNS;
  const Unwind = turns > 0 ? RotateCcw : RotateCw;
  return (
    <div className={tooMany ? 'plate tone-alarm' : 'plate'}>
      <Unwind size={15} aria-hidden />
      <span>
        {Math.abs(turns).toFixed(1)} turns
        {Math.abs(turns) >= 1 && <small>Unwind {turns > 0 ? 'left' : 'right'}</small>}
      </span>
    </div>
  );
}

/** Shown only while the hold is on. */
function StandOff() {
  const unit = useUnit('length');
  const range = useReading('wallRange', 0.1 / unit.factor, 'calm');
  const target = useReading('standOffTarget', 0.1 / unit.factor, 'calm');
  if (Number.isNaN(target)) return null;
  return (
    <div className="plate" role="group" aria-label="Stand-off">
      <Radar size={15} aria-hidden />
      <span>
        Wall {formatValue(range, unit, 1)}
        <small>Hold {formatValue(target, unit, 1)}</small>
      </span>
    </div>
  );
}

function Vital(props: { icon: LucideIcon; label: string; channel: ChannelName; quantity: Quantity }) {
  const { icon: Icon, label, channel, quantity } = props;
  const unit = useUnit(quantity);
  const value = useReading(channel, 1 / unit.factor, 'calm');
  if (Number.isNaN(value)) return null;
  return (
    <div className="plate vital">
      <Icon size={15} aria-hidden />
      {label} {formatValue(value, unit, 0)}
    </div>
  );
}

function ThrustBar({ id }: { id: string }) {
  const power = useReading(thrusterChannel(id, 'power'), 0.02) || 0;
  const saturated = useReading(thrusterChannel(id, 'saturated')) > 0;
  const short = Object.hasOwn(SHORT_NAMES, id)
    ? SHORT_NAMES[id]
    : id
        .split('_')
        .map((word) => word.charAt(0).toUpperCase())
        .join('');
  return (
    <div
      className={saturated ? 'saturated' : undefined}
      role="meter"
      aria-label={`${thrusterLabel(id)} thrust`}
      aria-valuemin={-100}
      aria-valuemax={100}
      aria-valuenow={Math.round(100 * power)}
    >
      <div className="well">
        <i style={{ transform: `scaleY(${power})` }} />
      </div>
      <span>{saturated ? 'MAX' : short}</span>
    </div>
  );
}

/** The instruments over a picture. They read whichever feed is in context, live or replayed. */
export function Hud(props: {
  thrusters: readonly { id: string }[];
  instruments: readonly InstrumentStatus[];
  depthGuessed?: boolean;
  /** Its limits judge what the gauges read. */
  job?: JudgedBy;
  /** More plates for the corner. */
  children?: ReactNode;
}) {
  const { thrusters, instruments, depthGuessed, job, children } = props;
  const scale = useContext(PictureScale);
  return (
    <div className="hud">
      <Horizon key={scale} />
      <HeadingTape />
      <DepthTape guessed={depthGuessed} />
      <div className="corner">
        <Turns />
        <StandOff />
        <Vital icon={Thermometer} label="Water" channel="waterTemperature" quantity="temperature" />
        <Vital icon={Droplet} label="Hull" channel="humidity" quantity="share" />
        <Vital icon={Zap} label="Tether" channel="tetherVoltage" quantity="voltage" />
        {children}
        <InstrumentPlates instruments={instruments} job={job} />
      </div>
      <div className="thrust-bars plate">
        {thrusters.map(({ id }) => (
          <ThrustBar key={id} id={id} />
        ))}
      </div>
    </div>
  );
}
