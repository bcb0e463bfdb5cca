// @module-tag slow
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { parseNmeaSentence } from 'nmea-simple';
import { afterEach, expect, it } from 'vitest';
import { listening } from '../../e2e/support/cameras';
import { gdal, quartersPng } from '../../e2e/support/charts';
import { writeDive } from '../../e2e/support/dives';
import { DEVICES } from '../../e2e/support/instruments';
import {
  cleanUp,
  defer,
  leadline,
  scratchFolder,
  sleep,
  startLeadline,
  until,
} from '../../e2e/support/processes';
import { onPort, openStation } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';
import { nmeaFields, nmeaSentence } from '@shared/protocol/nmea';
import { distanceBetween } from '@shared/navigation/geodesy';

afterEach(cleanUp);

const PLACE = { lat: -33.861234567, lon: 151.212345678 };
const clock = () => new Date().toISOString().slice(11, 22).replaceAll(':', '');
const gga = () => nmeaSentence(`GPGGA,${clock()},3351.67407402,S,15112.74074068,E,4,12,0.8,0,M,,M,,`);
const near = (lat, lon) => distanceBetween({ lat: Number(lat), lon: Number(lon) }, PLACE) < 0.15;

async function gps() {
  const device = await DEVICES.tcp();
  const timer = setInterval(() => device.send(gga()), 200);
  defer(() => clearInterval(timer));
  return { kind: 'nmea', address: device.address };
}

it("a position reaches the log, the table, a still's EXIF and every kind of track, as GDAL reads them", async () => {
  const window = await openStation(
    { connection: { kind: 'simulator' }, video: { source: 'none' } },
    { instruments: [await gps()] },
  );
  await until(() => window.state.dive && window.read('positionRadius') < 1 && window.read('trueHeading'));
  const folder = scratchFolder();
  const note = '=1+1 <b>"Pæl" & 桩</b> \u0001]]>';
  gdal('gdal_translate', [quartersPng(), join(folder, 'a.jpg')]);
  const marker = await window.ask({ type: 'mark' });
  const bytes = readFileSync(join(folder, 'a.jpg'));
  await window.ask({ type: 'addPicture', finding: marker.finding, kind: 'still', bytes });
  await window.ask({ type: 'editFinding', id: marker.finding, change: { note } });
  const copy = await window.ask({
    type: 'saveStill',
    bytes: readFileSync(join(folder, 'a.jpg')),
    copyOf: window.state.media[0].name,
  });
  await sleep(2500);
  await window.station.close();

  const tags = JSON.parse(gdal('gdalinfo', ['-json', join(window.dataDir, copy)])).metadata[''];
  const angle = (text) => text.match(/[\d.]+/g).reduce((total, part, i) => total + part / 60 ** i, 0);
  expect([
    near(-angle(tags.EXIF_GPSLatitude), angle(tags.EXIF_GPSLongitude)),
    tags.EXIF_GPSLatitudeRef,
    tags.EXIF_GPSImgDirectionRef,
  ]).toEqual([true, 'S', 'T']);

  const log = join(window.dataDir, 'dives', `${marker.dive}.mcap`);
  await leadline('export', log, '--csv', join(folder, 'a.csv'));
  const [header, ...rows] = readFileSync(join(folder, 'a.csv'), 'utf8')
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  const cell = (name) => rows.at(-1)[header.indexOf(name)];
  // The declination at Sydney.
  expect([
    near(cell('latitude_deg'), cell('longitude_deg')),
    cell('heading_north'),
    (cell('true_heading_deg') - cell('heading_deg') + 360) % 360,
  ]).toEqual([true, 'magnetic', expect.closeTo(12.8, 0)]);

  for (const [name, layers] of Object.entries({
    'a.gpx': [['waypoints'], ['tracks']],
    'a.kml': [[]],
    'a.geojson': [[]],
  })) {
    expect((await leadline('export', log, '--track', join(folder, name))).status).toBe(0);
    const [point, line] = layers.flatMap(
      (layer) =>
        JSON.parse(gdal('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', join(folder, name), ...layer])).features,
    );
    const vertices = line.geometry.coordinates.flat(line.geometry.type === 'LineString' ? 0 : 1);
    expect([
      vertices.length > 1,
      [point.geometry.coordinates, ...vertices].every(([lon, lat]) => near(lat, lon)),
    ]).toEqual([true, true]);
    expect(Object.values(point.properties).join()).toContain(note.slice(0, 20));
  }
});

it('a dive with no position has no track, and leaves no file', async () => {
  const folder = scratchFolder();
  const { status, stderr } = await leadline(
    'export',
    writeDive(join(folder, 'a.mcap'), 2),
    '--track',
    join(folder, 'a.gpx'),
  );
  expect([status, stderr, gdal('ls', [folder])]).toEqual([
    1,
    expect.stringMatching(/no position/),
    'a.mcap\n',
  ]);
});

it.each(['tcp', 'udp', 'serial'])(
  '--nmea-out sends every sentence over %s, and an independent parser reads them',
  async (transport) => {
    let text = '';
    const keep = (bytes) => void (text += bytes);
    const socket = transport === 'udp' && createSocket('udp4').on('message', keep).bind(0, '127.0.0.1');
    if (socket) defer(() => socket.close(), await once(socket, 'listening'));
    const address = socket
      ? `udp://127.0.0.1:${socket.address().port}`
      : (await DEVICES[transport](keep)).address;
    startLeadline([
      'serve',
      '--port',
      (await tappedSimulator()).port,
      '--data-dir',
      scratchFolder(),
      '--instrument',
      `nmea=${(await gps()).address}`,
      '--nmea-out',
      address,
    ]);
    await until(() => /VRMTW,\d[^]*GPGGA,[\d.]+,\d[^]*GPGGA.*\r\n/.test(text));
    const lines = text.split('\r\n').slice(0, -1);
    const last = (name) => lines.findLast((line) => line.startsWith(`$${name}`));
    const { latitude, longitude, fixType } = parseNmeaSentence(last('GPGGA'));
    expect([lines.every(nmeaFields), near(latitude, longitude), fixType]).toEqual([true, true, 'fix']);
    expect(parseNmeaSentence(last('VRHDG'))).toMatchObject({
      variation: expect.closeTo(12.8, 0),
      variationDirection: 'E',
    });
    expect(['VRDPT', 'VRMTW', 'PVRND'].map(last).join()).toMatch(
      /^\$VRDPT,-?\d+\.\d\d,0\.0\*..,\$VRMTW,1[34]\.\d,C\*..,\$PVRND,\d\d\/\d\d\/\d{4},\d\d:\d\d:\d\d\.\d(,-?\d+\.\d+){4}\*..$/,
    );
  },
);

it("NMEA is never sent on the vehicle's own port", async () => {
  const { port } = await tappedSimulator();
  const window = await openStation(onPort(port, { nmeaOut: { address: port } }));
  await until(() => /NMEA output: .* is the vehicle's own port/.test(window.alarms));
  await window.linked();
});

it("a UGPS is told the vehicle's depth, and is followed through errors of its own", async () => {
  const depths = [];
  const boat = { lat: 60, lon: 5, orientation: 90, fix_quality: 2, hdop: 0.8 };
  let polls = 0;
  const port = await listening(
    createServer(async (request, response) => {
      const answer = {
        'GET /api/v1/position/master': boat,
        'GET /api/v1/position/acoustic/filtered': {
          position_valid: true,
          x: 10 + ++polls / 1e4,
          y: 0,
          z: 3,
          std: 1,
        },
        'GET /api/v1/position/global': { ...boat, ...PLACE },
      }[`${request.method} ${request.url}`];
      if (request.url === '/api/v1/external/depth' && request.method === 'PUT')
        depths.push(JSON.parse(Buffer.concat(await request.toArray())));
      response.writeHead(answer && polls % 7 === 0 ? 500 : 200).end(JSON.stringify(answer ?? {}, null, 2));
    }),
  );
  const window = await openStation(onPort((await tappedSimulator('--depth', '3')).port), {
    instruments: [{ kind: 'ugps', address: `http://127.0.0.1:${port}` }],
  });
  await until(() => depths.length > 5 && window.read('latitude'));
  expect([
    depths.at(-1),
    near(window.read('latitude'), window.read('longitude')),
    window.read('boatLatitude'),
  ]).toEqual([
    {
      depth: expect.closeTo(Math.max(0, window.read('depth')), 0),
      temp: expect.closeTo(window.read('waterTemperature'), 0),
    },
    true,
    60,
  ]);
});
