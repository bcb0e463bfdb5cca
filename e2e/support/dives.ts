import { channelsFor } from '../../src-shared/contract/channels';
import { encodeBytes, encodeJson, encodeRow } from '../../src-main/dives/format';
import { DiveWriter } from '../../src-main/dives/writer';
import { builtIn } from './vehicles';

export const DIVE_START = '2026-03-01T10:00:00.000Z';

/** A log of a known dive, at the real rates: the heading turns at 0.1 rad/s, and the depth is a slow sine. */
export function writeDive(path, seconds, { note = 'Anode', finish = true } = {}) {
  const channels = channelsFor(builtIn('pro4'));
  const [heading, depth] = ['heading', 'depth'].map((name) =>
    channels.findIndex((channel) => channel.name === name),
  );
  const writer = new DiveWriter(path, {
    version: 1,
    startedAt: DIVE_START,
    vehicle: 'PRO4',
    simulated: true,
    thrusters: [{ id: 'port' }],
    channels,
  });
  const event = (topic, time, value) => writer.add({ topic, time, data: encodeJson(value) });
  const row = Float64Array.from(channels, (_, i) => (i % 3 ? NaN : i / 7));
  const [sent, received] = [23, 42].map((length) => encodeBytes(new Uint8Array(length)));
  event('status', 0, { armed: true, mode: '=mode', loops: [], alarms: [] });
  event('settings', 0, { job: { title: note, client: '', site: '', pilot: '' } });
  for (let step = 0; step < 100 * seconds; step++) {
    const time = step / 100;
    row[heading] = (0.1 * time) % (2 * Math.PI);
    row[depth] = 5 - 5 * Math.cos(time / 10);
    writer.add({ topic: 'telemetry', time, data: encodeRow(row) });
    writer.add({ topic: 'bus/sent', time, data: sent });
    writer.add({ topic: 'bus/received', time, data: received });
    if (step === 100) {
      event('marker', time, {});
      event('note', time, { marker: 0, note });
    }
    if (step % 50 === 49) writer.flush();
  }
  if (finish) writer.finish();
  return path;
}
