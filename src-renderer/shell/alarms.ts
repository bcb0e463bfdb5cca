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

export type ShownAlarm = Alarm & { acknowledged: boolean };

/** Every alarm in force: the gravest first, and of equals, those that have not been acknowledged. */
export const useAlarms = create(() => ({ alarms: [] as ShownAlarm[] }));

export const alarmKey = ({ id, level }: Alarm): string => `${id} ${level}`;

function gather(): Alarm[] {
  const { ready, connected, pilot } = useConnection.getState();
  if (!ready) return [];
  if (!connected)
    return [
      {
        id: 'station',
        level: 'alarm',
        text: 'This window has lost Leadline. The vehicle disarms by itself. Check that Leadline is running: the window keeps trying.',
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
      pictureLost.getState().holds && {
        id: 'video',
        level: 'caution',
        text: 'There is no live picture. Stop, or fly by sonar, and check the camera in Setup.',
      },
    unheard !== undefined && { id: 'microphone', level: 'caution', text: unheard },
    !charging &&
      level <= BATTERY.caution && {
        id: 'battery',
        level: level <= BATTERY.alarm ? 'alarm' : 'caution',
        text: `This computer's battery is at ${Math.round(100 * level)} %. Plug it in, or recover the vehicle.`,
      },
  ];
  return [...(flight?.alarms ?? []), ...alarms, ...own.filter((alarm) => alarm !== false)];
}

/** One that has cleared, or has grown graver, needs acknowledging again. */
function refresh(newlyKnown: Alarm[] = []): void {
  const before = useAlarms.getState().alarms;
  const known = [...before.filter(({ acknowledged }) => acknowledged), ...newlyKnown].map(alarmKey);
  const alarms = gather()
    .map((alarm) => ({ ...alarm, acknowledged: known.includes(alarmKey(alarm)) }))
    .sort((a, b) => a.level.localeCompare(b.level) || Number(a.acknowledged) - Number(b.acknowledged));
  if (JSON.stringify(alarms) !== JSON.stringify(before)) useAlarms.setState({ alarms });
}

for (const store of [useConnection, useStation, useBattery, pictureLost, useInput, useMicrophone])
  store.subscribe(() => refresh());

/** The station clears all its events at once, so it is asked to only when none is left unread. */
export function acknowledge(read: Alarm[]): void {
  refresh(read);
  const { pilot, second, connected } = useConnection.getState();
  if ((pilot || second) && connected && useAlarms.getState().alarms.every(({ acknowledged }) => acknowledged))
    void act({ type: 'acknowledgeAlarms' });
}
