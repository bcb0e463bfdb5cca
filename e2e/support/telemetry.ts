import { unpack } from '../../src-shared/contract/channel';
import { channelsFor } from '../../src-shared/contract/channels';

/** Listens in on what a browser's page is sent, after a reload. Returns a reader of each channel's latest value. */
export async function watchTelemetry({ page }, vehicle) {
  const names = channelsFor(vehicle).map(({ name }) => name);
  let row = [];
  page.on('websocket', (socket) =>
    socket.on('framereceived', ({ payload }) => {
      const { type, bytes } = unpack(payload);
      if (type === 'telemetry') row = new Float64Array(bytes.buffer).slice(-names.length);
    }),
  );
  await page.reload();
  return (name) => row[names.indexOf(name)];
}
