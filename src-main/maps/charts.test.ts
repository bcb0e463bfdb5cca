import { decode } from 'fast-png';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { cpSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { fromGrid, gdal, MIDDLE, QUARTERS, quartersChart, quartersPng } from '../../e2e/support/charts';
import { cleanUp, leadline, scratchFolder } from '../../e2e/support/processes';
import { openStation } from '../../e2e/support/station';
import { UserError } from '@shared/errors';
import { readFeatures } from './features';
import { importChart } from './import-chart';
import { projectionOf } from './projections';
import { toWorld } from './tile-pack';

afterEach(cleanUp);

const fileOf = (name, content) => {
  const path = join(scratchFolder(), name);
  return (writeFileSync(path, content), path);
};
async function imported(path) {
  const stem = join(scratchFolder(), 'layer');
  return { ...(await importChart({ name: 'it.' + path.split('.').at(-1), path, stem })), stem };
}

/** The colour that a tiled layer has so many metres east and north of the test chart's middle. */
function colourAt({ stem, zooms: [, z] }, east, north) {
  const { lat, lon } = fromGrid(MIDDLE.easting + east, MIDDLE.northing + north);
  const [x, y] = toWorld([lon, lat]).map((share) => Math.floor(share * 2 ** z * 256));
  const [start, length] = JSON.parse(readFileSync(`${stem}.index`, 'utf8'))[
    `${z}/${Math.floor(x / 256)}/${Math.floor(y / 256)}`
  ];
  const { data, channels } = decode(readFileSync(`${stem}.tiles`).subarray(start, start + length));
  const at = channels * (256 * (y % 256) + (x % 256));
  return [...data.subarray(at, at + 3)];
}
const AROUND = [
  [-1, 1],
  [1, 1],
  [-1, -1],
  [1, -1],
];

describe('a tiled chart lies where GDAL put it, to half a metre', { tags: 'slow' }, () => {
  it.each([
    ['UTM', 'a.tif'],
    [
      'degrees, tiled, with LZW',
      'a.tif',
      '-t_srs',
      'EPSG:4326',
      '-dstalpha',
      '-co',
      'TILED=YES',
      '-co',
      'COMPRESS=LZW',
    ],
    [
      'Web Mercator, as a BigTIFF with Zstandard',
      'a.tiff',
      '-t_srs',
      'EPSG:3857',
      '-co',
      'BIGTIFF=YES',
      '-co',
      'COMPRESS=ZSTD',
    ],
    [
      "another zone's UTM, on NAD83",
      'a.tif',
      '-t_srs',
      'EPSG:26911',
      '-co',
      'COMPRESS=DEFLATE',
      '-co',
      'INTERLEAVE=BAND',
    ],
    ['MBTiles', 'a.mbtiles', '-r', 'nearest', '-co', 'RESAMPLING=NEAREST'],
  ])('in %s', async (_, name, ...options) => {
    const layer = await imported(quartersChart(name, ...options));
    for (const metres of [0.5, 45])
      expect(AROUND.map(([east, north]) => colourAt(layer, metres * east, metres * north))).toEqual(QUARTERS);
  });

  it("in PMTiles, from that format's own converter", async () => {
    const layer = await imported('e2e/fixtures/quarters.pmtiles');
    expect(AROUND.map(([east, north]) => colourAt(layer, east / 2, north / 2))).toEqual(QUARTERS);
  });

  it('as soundings, which are shaded from deep to shoal', async () => {
    const path = join(scratchFolder(), 'depths.tif');
    gdal('gdal_translate', [
      '-b',
      1,
      '-ot',
      'Float32',
      '-scale',
      0,
      255,
      -30,
      0,
      quartersChart('a.tif'),
      path,
    ]);
    const layer = await imported(path);
    expect([colourAt(layer, 9, 9), colourAt(layer, 9, -9)]).toEqual([
      [22, 58, 110],
      [224, 243, 248],
    ]);
  });
});

it.each([
  [27700, 530_000, 180_000],
  [2154, 650_000, 6_860_000],
  [2193, 1_750_000, 5_920_000],
  [25832, 600_000, 6_640_000],
  [28356, 334_000, 6_252_000],
  [32733, 300_000, 7_000_000],
  [3395, 1e6, 7e6],
])('EPSG:%i agrees with GDAL to 3 m', { tags: 'slow' }, (code, x, y) => {
  const [lon, lat] = gdal('gdaltransform', ['-s_srs', `EPSG:${code}`, '-t_srs', 'EPSG:4326'], `${x} ${y}`)
    .split(' ')
    .map(Number);
  const ours = projectionOf(code).forward([x, y]);
  expect(111e3 * Math.hypot(ours[0] - lon, ours[1] - lat)).toBeLessThan(3);
});

describe('points and lines', () => {
  const SOURCE = {
    type: 'FeatureCollection',
    features: [
      {
        type: 'Feature',
        properties: { name: 'Pæl <14> & 桩' },
        geometry: { type: 'Point', coordinates: [-122.37, 47.605] },
      },
    ],
  };
  const points = (format, bytes) =>
    readFeatures(format, Buffer.from(bytes)).features.map(({ geometry, properties }) => ({
      at: geometry.coordinates,
      ...properties,
    }));

  it.each([
    ['gpx', 'GPX'],
    ['kml', 'KML'],
    ['geojson', 'GeoJSON', '-t_srs', 'EPSG:32610'],
  ])(
    'are read from the %s that GDAL writes, also as UTF-16',
    { tags: 'slow' },
    (format, driver, ...options) => {
      const text = gdal('ogr2ogr', [
        '-f',
        driver,
        ...options,
        '/vsistdout/',
        fileOf('a.geojson', JSON.stringify(SOURCE)),
      ]);
      const expected = [
        { at: [expect.closeTo(-122.37, 7), expect.closeTo(47.605, 7)], name: 'Pæl <14> & 桩' },
      ];
      expect(points(format, text)).toEqual(expected);
      expect(points(format, Buffer.from(`\uFEFF${text}`, 'utf16le'))).toEqual(expected);
      if (format === 'kml')
        expect(points('kmz', zipSync({ 'doc.kml': Buffer.from(text) }))).toEqual(expected);
    },
  );

  it.each([
    'name,latitude,longitude,depth\nA,47.605,-122.37,3.048\n',
    '\uFEFFsep=;\r\nWaypoints, quay 4\r\n\r\nName;Lat (°);Long (°);Depth (m)\r\nA;47,605;-122,37;3,048\r\n;;;\r\nTotal: 1\r\n',
    'Y\tX\tDepth (ft)\tLabel\n47°36.3′N\t122° 22\' 12" W\t10\t A \n',
    'name,lat,lon,depth\n,deg,deg,ft\nA,4.7605E+01,-1.2237E+02,10\nTotal,47.605,-122.37,10\n',
    'id,position,depth\nA,"47.605, -122.37",-3.048 m\n',
    'name,zone,easting,northing,depth\nA,10T,547351.237,5272590.517,3.048',
  ])('are read from the table %j', (text) => {
    const { lat, lon } = text.includes('zone')
      ? fromGrid(547351.237, 5272590.517)
      : { lat: 47.605, lon: -122.37 };
    expect(points('waypoints', text)).toEqual([
      { at: [expect.closeTo(lon, 6), expect.closeTo(lat, 6)], name: 'A', depth: 3.048 },
    ]);
  });

  it.each([
    ['lat,lon\n47.6,-122.3\n97.6,1\n', /row 3, "97.6" is not a latitude/],
    ['lat,lon\n47.6,\n', /row 2, "" is not a longitude/],
    ['lat,lon\n47,6,-122,3\n', /more cells than there are headings/],
    ['x,y\n547350,5272590\n', /is not a latitude in degrees/],
    ['easting,northing\n547350,5272590\n', /needs a column "zone"/],
    ['lat,lon,depth\n1,2,deep\n', /the depth "deep" cannot be read/],
    ['name,lat,lon\n"A,1,2\nB,3,4\n', /quotation mark in row 2/],
    ['a,b\n1,2\n', /no columns of latitude and longitude/],
  ])('the table %j is refused', (text, cause) => expect(() => points('waypoints', text)).toThrow(cause));

  it('any table is read as places, or refused by name', () => {
    const cell = fc.constantFrom(
      'lat',
      'lon',
      'depth',
      'zone',
      '1.5',
      '47,605',
      '-1e999',
      'N',
      '"',
      '',
      ',',
      ';',
      '\n',
      '\t',
      '=1+1',
    );
    fc.assert(
      fc.property(fc.array(cell, { maxLength: 30 }), (cells) => {
        try {
          return points('waypoints', `lat,lon\n${cells.join('')}`).every(
            ({ at }) => Math.abs(at[0]) <= 180 && Math.abs(at[1]) <= 90,
          );
        } catch (error) {
          return error instanceof UserError;
        }
      }),
    );
  });
});

it.each([
  [
    /projection, EPSG:2285, is not one that Leadline knows/,
    () => quartersChart('a.tif', '-t_srs', 'EPSG:2285'),
  ],
  [/projection has no EPSG code/, () => quartersChart('a.tif', '-t_srs', '+proj=laea +lat_0=47 +lon_0=-122')],
  [/compressed with LERC/, () => quartersChart('a.tif', '-co', 'COMPRESS=LERC')],
  [
    /does not say where it is/,
    (path = join(scratchFolder(), 'a.tif')) => (gdal('gdal_translate', [quartersPng(), path]), path),
  ],
  [
    /20000 by 20000 pixels/,
    (path = join(scratchFolder(), 'a.tif')) => (
      gdal('gdal_create', ['-outsize', 2e4, 2e4, '-co', 'SPARSE_OK=YES', path]),
      path
    ),
  ],
  [/larger than 500 MB/, (path = fileOf('a.mbtiles', '')) => (truncateSync(path, 6e8), path)],
  [
    /is damaged/,
    () => fileOf('a.tif', readFileSync(quartersChart('a.tif', '-co', 'COMPRESS=DEFLATE')).subarray(0, 900)),
  ],
  [/cut short/, () => fileOf('a.pmtiles', readFileSync('e2e/fixtures/quarters.pmtiles').subarray(0, 1500))],
  [/not an MBTiles file/, () => fileOf('a.mbtiles', 'hello')],
  [/not sound XML/, () => fileOf('a.gpx', '<gpx><wpt lat="1" lon="2"></gpx>')],
  [
    /not a longitude and a latitude/,
    () => fileOf('a.geojson', '{"type":"Point","coordinates":[547350,5272590]}'),
  ],
  [
    /nested more than 16 deep/,
    () => fileOf('a.geojson', `${'{"features":['.repeat(5000)}${']}'.repeat(5000)}`),
  ],
  [/not a PNG or JPEG/, () => fileOf('a.png', 'hello')],
  [/not a chart that Leadline reads/, () => fileOf('a.dwg', 'hello')],
])('a chart is refused, and leaves nothing: %s', { tags: 'slow' }, async (cause, make) => {
  const path = make();
  const folder = scratchFolder();
  await expect(importChart({ name: path, path, stem: join(folder, 'layer') })).rejects.toThrow(cause);
  expect(readdirSync(folder)).toEqual([]);
});

it("`leadline chart` reports waypoints, without a terminal's colours", async () => {
  const { stdout } = await leadline('chart', fileOf('a.csv', '\x1b[32mA\x1b[0m,47.605,-122.370\n'), '--json');
  expect(JSON.parse(stdout).waypoints).toEqual([{ name: 'A', latitudeDeg: 47.605, longitudeDeg: -122.37 }]);
});

describe('the library', () => {
  const NONE = { connection: { kind: 'none' } };
  const mission = { name: 'A', kind: 'orbit', points: [{ lat: 1, lon: 2 }], height: 1, speed: 0.3 };

  it('opens as version 1 wrote it, and keeps a change', async () => {
    const dataDir = scratchFolder();
    cpSync('e2e/fixtures/charts-1', join(dataDir, 'charts'), { recursive: true });
    const window = await openStation(NONE, { dataDir });
    await window.ask({ type: 'saveMission', mission });
    const stored = JSON.parse(readFileSync('e2e/fixtures/charts-1/library.json', 'utf8'));
    expect(window.state.charts).toEqual({
      ...stored,
      missions: [...stored.missions, expect.objectContaining(mission)],
    });
    await expect(
      window.ask({ type: 'saveMission', mission, replaces: stored.missions[0].name }),
    ).rejects.toThrow(/already/);
    await expect(window.ask({ type: 'deleteLayer', id: '../settings' })).rejects.toThrow(/no such chart/);
  });

  it('from a newer Leadline is left as it is', async () => {
    const dataDir = scratchFolder();
    mkdirSync(join(dataDir, 'charts'));
    writeFileSync(join(dataDir, 'charts', 'library.json'), '{"version":2}');
    await expect(
      (await openStation(NONE, { dataDir })).ask({ type: 'saveMission', mission }),
    ).rejects.toThrow(/newer Leadline/);
    expect(readFileSync(join(dataDir, 'charts', 'library.json'), 'utf8')).toBe('{"version":2}');
  });
});
