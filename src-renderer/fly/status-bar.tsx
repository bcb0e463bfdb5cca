import {
  BatteryCharging,
  BatteryMedium,
  Cable,
  Circle,
  CircleHelp,
  Eye,
  Maximize,
  Minus,
  Unplug,
  X,
} from 'lucide-react';
import { clockText } from '@shared/contract/overlay';
import { ActionButton } from '../input/action-button';
import { giveSticksTo } from '../input/input-loop';
import { useInput } from '../input/input-store';
import { padName } from '../input/names';
import { SCREEN } from '../input/ownership';
import { perform } from '../input/perform';
import { act } from '../station/connection';
import { useArmed, useConnection, useFlight, useStation } from '../station/store';
import { Button } from '../ui/button';
import { Select } from '../ui/fields';
import { Readout } from '../ui/readout';
import { useBattery } from './battery';

/** No mode in a file can have these names. */
const [MANUAL, HOLDING] = ['', '\0'];
const LINK_WORDS = { searching: 'Searching', identifying: 'Connecting', lost: 'Link lost' };

function Mode() {
  const flight = useStation((state) => state.flight);
  const holding = flight?.mode === null && flight.loops.length > 0;
  const modes = (flight?.modes ?? []).map(
    ({ name, unavailable }) =>
      [name, unavailable ? `${name}: ${unavailable}` : name, unavailable !== undefined] as const,
  );
  return (
    <Select
      bare
      label="Mode"
      value={flight?.mode ?? (holding ? HOLDING : MANUAL)}
      options={[[MANUAL, 'Manual'], ...(holding ? [[HOLDING, 'Holding'] as const] : []), ...modes]}
      onChange={(mode) => act({ type: 'setMode', mode: mode || null })}
    />
  );
}

function Link() {
  const link = useFlight((flight) => flight.link);
  if (link !== 'live') {
    return (
      <span className={`chip ${link === 'lost' ? 'tone-alarm' : 'tone-caution'}`}>
        <Unplug size={17} aria-hidden />
        {link ? LINK_WORDS[link] : 'Not connected'}
      </span>
    );
  }
  return (
    <span className="chip" role="group" aria-label="Link">
      <Cable size={17} aria-hidden />
      <span className="figure">
        <Readout channel="linkRate" quantity="frequency" />
      </span>
      <span className="figure">
        <Readout channel="roundTrip" quantity="shortTime" decimals={0} />
      </span>
      <span className="quiet">
        Errors <Readout channel="linkErrors" quantity="count" />
      </span>
    </span>
  );
}

function Sticks() {
  const { owner, name, missing, pads, knobOver } = useInput();
  const awaitingCentre = useFlight((flight) => flight.awaitingCentre);
  const options = [
    [SCREEN, 'Keys and touch'] as const,
    ...pads.map(({ key, id }) => [key, padName(id)] as const),
    ...(missing ? [[owner, `${padName(name)} (lost)`] as const] : []),
  ];
  return (
    <>
      <Select bare label="Sticks" value={owner} options={options} onChange={giveSticksTo} />
      {awaitingCentre && (
        <span className="chip tone-caution">{knobOver ? 'Knob to neutral' : 'Centre the sticks'}</span>
      )}
    </>
  );
}

/** "Recording" is said only while the file grows. */
function Recording() {
  const { phase, seconds = 0 } = useStation((state) => state.recording);
  if (phase === 'off') return null;
  if (phase !== 'recording')
    return (
      <span className={phase === 'waiting' ? 'chip tone-caution' : 'chip'}>
        {phase === 'waiting' ? 'Waiting to record' : 'Saving video'}
      </span>
    );
  return (
    <span className="chip">
      <Circle size={12} className="bad" fill="currentColor" aria-hidden />
      Recording {clockText(seconds)}
    </span>
  );
}

function Battery() {
  const { level, charging } = useBattery();
  // A computer without a battery reports one that is full and charging.
  if (charging && level === 1) return null;
  const Icon = charging ? BatteryCharging : BatteryMedium;
  return (
    <span className="chip">
      <Icon size={18} role="img" aria-label="Battery" />
      {Math.round(100 * level)} %
    </span>
  );
}

const toggleFullScreen = () =>
  void (document.fullscreenElement
    ? document.exitFullscreen()
    : document.documentElement.requestFullscreen());

/** Holding down one of Windows' own title-bar buttons halts the thread that has the serial port. */
function WindowButtons() {
  const [frameless, armed] = [useStation((state) => state.frameless), useArmed()];
  if (!frameless) return null;
  return (
    <>
      {!armed && (
        <Button
          icon={Minus}
          aria-label="Minimise"
          onClick={() => void act({ type: 'window', action: 'minimise' })}
        />
      )}
      <Button icon={X} aria-label="Quit" onClick={() => void act({ type: 'window', action: 'close' })} />
    </>
  );
}

export function StatusBar() {
  const armed = useArmed();
  const { pilot, connected } = useConnection();
  const simulated = useStation(({ connection }) => connection.simulated);
  return (
    <header className="status-bar">
      {/* Arming takes a whole click, so that a finger sliding past cannot do it. */}
      <Button className="arming" disabled={!pilot || armed} onClick={() => perform('arm')}>
        Arm
      </Button>
      <ActionButton action="disarm" className={armed ? 'arming alarm' : 'arming'}>
        Disarm
      </ActionButton>
      <span className={armed ? 'chip state tone-caution' : 'chip state'} role="status">
        {connected ? (armed ? 'ARMED' : 'DISARMED') : 'UNKNOWN'}
      </span>
      <Mode />
      {pilot ? (
        <Sticks />
      ) : (
        <Button disabled={!connected} onClick={() => void act({ type: 'takeSeat' })}>
          Take control
        </Button>
      )}
      <Link />
      <Recording />
      <span className={armed ? 'grow' : 'grow handle'} />
      {!pilot && (
        <span className="chip label">
          <Eye size={15} aria-hidden />
          WATCHING
        </span>
      )}
      {simulated && <span className="chip label">SIMULATOR</span>}
      <Battery />
      <Button icon={Maximize} aria-label="Full screen" onClick={toggleFullScreen} />
      <Button icon={CircleHelp} aria-label="Help" onClick={() => perform('help')} />
      <WindowButtons />
    </header>
  );
}
