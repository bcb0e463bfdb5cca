import { Circle, Fan, Lock } from 'lucide-react';
import { clockText } from '@shared/display/texts';
import { ActionButton } from '../input/action-button';
import { giveSticksTo, readBeforeArming } from '../input/input-loop';
import { useInput } from '../input/input-store';
import { padName, shortened } from '../input/names';
import { SCREEN } from '../input/ownership';
import { perform } from '../input/perform';
import { sends } from '../station/connection';
import { steer } from '../station/steer';
import { useArmed, useConnection, useFlight, useStation } from '../station/store';
import { Button } from '../ui/button';
import { BarSelect } from './bar-select';
import { Clock } from './clock';
import { LinkButton } from './link-button';
import { WindowTools } from './window-tools';

/** No mode in a file can have these names. */
const MANUAL = '';
const HOLDING = '\0';

/** A lamp and a word, with no outline: it must not look like something to press. */
function ArmingState() {
  const armed = useArmed();
  const connected = useConnection((connection) => connection.connected);
  const simulated = useStation(({ connection }) => connection.simulated);
  const Icon = armed ? Fan : Lock;
  return (
    <div className="arming-state">
      <Icon size={armed ? 22 : 16} aria-hidden />
      <div className="two-lines">
        <b role="status">{connected ? (armed ? 'ARMED' : 'DISARMED') : 'UNKNOWN'}</b>
        {simulated && <small>SIMULATOR</small>}
      </div>
    </div>
  );
}

function Mode() {
  const flight = useStation((state) => state.flight);
  const holding = flight?.mode === null && flight.loops.length > 0;
  const modes = (flight?.modes ?? []).map(
    ({ name, unavailable }) =>
      [name, unavailable ? `${name}: ${unavailable}` : name, unavailable !== undefined] as const,
  );
  return (
    <BarSelect
      label="Mode"
      shown={shortened(flight?.mode?.replaceAll('_', ' ') ?? (holding ? 'Holding' : 'Manual'))}
      value={flight?.mode ?? (holding ? HOLDING : MANUAL)}
      options={[[MANUAL, 'Manual'], ...(holding ? [[HOLDING, 'Holding'] as const] : []), ...modes]}
      onChange={(mode) => steer(() => ({ type: 'setMode', mode: mode || null }))}
    />
  );
}

function Sticks() {
  const { owner, name, missing, pads, knobOver } = useInput();
  const awaitingCentre = useFlight((flight) => flight.awaitingCentre) ?? false;
  const options = [
    [SCREEN, 'Keys and touch'] as const,
    ...pads.map(({ key, id }) => [key, padName(id)] as const),
    ...(missing ? [[owner, `${padName(name)} (lost)`] as const] : []),
  ];
  const trouble = missing
    ? 'Controller lost'
    : awaitingCentre && (knobOver ? 'Knob to neutral' : 'Centre the sticks');
  return (
    <BarSelect
      label="Sticks"
      shown={trouble || shortened(options.find(([key]) => key === owner)?.[1] ?? '')}
      caution={trouble !== false}
      value={owner}
      options={options}
      onChange={giveSticksTo}
    />
  );
}

function Seat() {
  const { pilot, second, connected } = useConnection();
  if (pilot) return <Sticks />;
  if (second) return <small className="role">SECOND WINDOW</small>;
  return (
    <Button
      className="stacked"
      aria-label="Take control"
      disabled={!connected}
      onClick={sends({ type: 'takeSeat' })}
    >
      <small className="role">WATCHING</small>
      Take control
    </Button>
  );
}

/** "Recording" is said only while the file grows. */
function Recording() {
  const { phase, seconds = 0 } = useStation((state) => state.recording);
  if (phase === 'off') return null;
  if (phase !== 'recording')
    return (
      <div className={phase === 'waiting' ? 'two-lines recording tone-caution' : 'two-lines recording'}>
        <small>{phase === 'waiting' ? 'Waiting' : 'Saving'}</small>{' '}
        <small>{phase === 'waiting' ? 'to record' : 'video'}</small>
      </div>
    );
  return (
    <div className="two-lines recording">
      <small>Recording</small>{' '}
      <b>
        <Circle size={10} className="bad" fill="currentColor" aria-hidden />
        {clockText(seconds)}
      </b>
    </div>
  );
}

export function StatusBar() {
  const armed = useArmed();
  const pilot = useConnection((connection) => connection.pilot);
  return (
    <header className="status-bar" data-armed={armed}>
      {/* Arming takes a whole click, so that a finger sliding past cannot do it. */}
      <Button
        className="arming"
        disabled={!pilot || armed}
        onClick={() => readBeforeArming() && perform('arm')}
      >
        Arm
      </Button>
      <ActionButton action="disarm" className={armed ? 'arming alarm' : 'arming'}>
        Disarm
      </ActionButton>
      <ArmingState />
      <Mode />
      <Seat />
      <LinkButton />
      <span className={armed ? 'grow' : 'grow handle'} />
      <Recording />
      <Clock />
      <WindowTools />
    </header>
  );
}
