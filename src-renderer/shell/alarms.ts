import { create } from 'zustand';
import type { Alarm } from '@shared/contract/flight';
import { useInput } from '../input/input-store';
import { useMicrophone } from '../input/microphone';
import { act } from '../station/connection';
import { useConnection, useStation } from '../station/store';
import { usePlayer } from '../video/player';
import { useBattery } from './battery';
import { lasting } from './lasting';

const BATTERY = { caution: 0.2, alarm: 0.1 };
/** The picture itself shows at once that it is frozen. A shorter stutter is not worth a sound. */
const STUTTER_MS = 1500;

const pictureLost = lasting(usePlayer, ({ frozen }) => frozen, STUTTER_MS);

/** Every alarm in force, the gravest first, and those that the pilot has silenced. */
export const useAlarms = create(() => ({ alarms: [] as Alarm[], silenced: [] as string[] }));

export const alarmKey = ({ id, level }: Alarm): string => `${id} ${level}`;

function gather(): Alarm[] {
  const { ready, connected, pilot } = useConnection.getState();
  if (!ready) return [];
  if (!connected)
    return [
      {
        id: 'station',
        level: 'alarm',
        text: 'This window has lost Leadline. The vehicle disarms by itself. Trying to reconnect.',
      },
    ];
  const { alarms, flight, connection, video } = useStation.getState();
  const { problem } = connection;
  const { level, charging } = useBattery.getState();
  const unheard = useMicrophone.getState().problem;
  const own: (Alarm | false)[] = [
    flight?.armed === true &&
      pilot &&
      useInput.getState().unfocused && {
        id: 'focus',
        level: 'alarm',
        text: 'Another program has the focus, so Leadline cannot read the controls. Click on Leadline.',
      },
    problem !== undefined && { id: 'connection', level: 'caution', text: problem },
    flight?.armed === true &&
      video.phase !== 'off' &&
      pictureLost.getState().holds && { id: 'video', level: 'caution', text: 'There is no live picture.' },
    unheard !== undefined && { id: 'microphone', level: 'caution', text: unheard },
    !charging &&
      level <= BATTERY.caution && {
        id: 'battery',
        level: level <= BATTERY.alarm ? 'alarm' : 'caution',
        text: `This computer's battery is at ${Math.round(100 * level)} %. Plug it in, or recover the vehicle.`,
      },
  ];
  return [...(flight?.alarms ?? []), ...alarms, ...own.filter((alarm) => alarm !== false)].sort((a, b) =>
    a.level.localeCompare(b.level),
  );
}

function refresh(): void {
  const alarms = gather();
  if (JSON.stringify(alarms) === JSON.stringify(useAlarms.getState().alarms)) return;
  // One that has cleared sounds again if it comes back.
  useAlarms.setState(({ silenced }) => ({
    alarms,
    silenced: silenced.filter((key) => alarms.map(alarmKey).includes(key)),
  }));
}

for (const store of [useConnection, useStation, useBattery, pictureLost, useInput, useMicrophone])
  store.subscribe(refresh);

/** Clears events, and silences conditions that still hold. */
export function acknowledge(): void {
  useAlarms.setState(({ alarms }) => ({ silenced: alarms.map(alarmKey) }));
  const { pilot, second, connected } = useConnection.getState();
  if ((pilot || second) && connected) void act({ type: 'acknowledgeAlarms' });
}
