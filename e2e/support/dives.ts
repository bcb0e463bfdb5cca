import { channelsFor } from '../../src-shared/contract/channels';
import { encodeBytes, encodeJson, encodeRow } from '../../src-main/log/format';
import { DiveWriter } from '../../src-main/log/writer';
import { builtIn } from './vehicles';

export const DIVE_START = '2026-03-01T10:00:00.000Z';

/** A log of a known dive, at the real rates: the heading turns at 0.1 rad/s, and the depth is a slow sine. */
export function writeDive(
  path,
  seconds,
  { note = 'Anode', finish = true, events = [], header = {}, placeAt = undefined, compress = undefined } = {},
) {
  const channels = channelsFor(builtIn('pro4'));
  const column = (name) => channels.findIndex((channel) => channel.name === name);
  const [heading, depth] = ['heading', 'depth'].map(column);
  const writer = new DiveWriter(
    path,
    {
      version: compress ? 2 : 1,
      startedAt: DIVE_START,
      vehicle: 'PRO4',
      simulated: true,
      thrusters: [{ id: 'port' }],
      channels,
      ...header,
    },
    compress,
  );
  const event = (topic, time, value) => writer.add({ topic, time, data: encodeJson(value) });
  const row = Float64Array.from(channels, (_, i) => (i % 3 ? NaN : i / 7));
  const [sent, received] = [23, 42].map((length) => encodeBytes(new Uint8Array(length)));
  event('status', 0, { armed: true, mode: '=mode', loops: [], alarms: [] });
  event('settings', 0, { job: { title: note, client: '', site: '', pilot: '' } });
  for (let step = 0; step < 100 * seconds; step++) {
    const time = step / 100;
    row[heading] = (0.1 * time) % (2 * Math.PI);
    row[depth] = 5 - 5 * Math.cos(time / 10);
    for (const [i, name] of placeAt ? ['latitude', 'longitude'].entries() : []) {
      const angle = Object.values(placeAt(time))[i];
      [row[column(name)], row[column(`${name}Remainder`)]] = [angle, angle - Math.fround(angle)];
    }
    writer.add({ topic: 'telemetry', time, data: encodeRow(row) });
    writer.add({ topic: 'bus/sent', time, data: sent });
    writer.add({ topic: 'bus/received', time, data: received });
    for (const each of events) if (Math.round(100 * each[1]) === step) event(...each);
    if (step === 100) {
      event('marker', time, {});
      event('note', time, { marker: 0, note });
    }
    if (writer.isRipe) writer.settle();
    else if (step % 50 === 49 && !(compress && finish)) writer.flush();
  }
  if (finish) writer.finish();
  return path;
}
