import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { scratchFolder } from './processes';

/** Runs one of GDAL's programs, which are the independent reader and writer of charts. */
export const gdal = (program, args, input?) =>
  execFileSync(program, args.map(String), { input, encoding: 'utf8', stdio: 'pipe' });

/** The corner that the four quarters of the test chart share, near the simulator's site, in UTM zone 10N. */
export const MIDDLE = { easting: 547_350, northing: 5_272_590 };
/** North-west, north-east, south-west and south-east. */
export const QUARTERS = [
  [200, 40, 40],
  [40, 160, 60],
  [40, 70, 200],
  [230, 200, 60],
];

export function fromGrid(easting, northing) {
  const [lon, lat] = gdal(
    'gdaltransform',
    ['-s_srs', 'EPSG:32610', '-t_srs', 'EPSG:4326'],
    `${easting} ${northing}`,
  )
    .split(' ')
    .map(Number);
  return { lat, lon };
}

export function quartersPng(folder = scratchFolder()) {
  const data = Uint8Array.from(
    { length: 3 * 400 * 400 },
    (_, i) => QUARTERS[2 * (i >= 240_000) + ((i / 3) % 400 >= 200)][i % 3],
  );
  writeFileSync(join(folder, 'plan.png'), encode({ width: 400, height: 400, data, channels: 3 }));
  return join(folder, 'plan.png');
}

/** A square of 100 m in four colours, written by GDAL as `name` with these options of gdalwarp. */
export function quartersChart(name, ...options) {
  const folder = scratchFolder();
  const { easting, northing } = MIDDLE;
  const source = join(folder, 'source.tif');
  const path = join(folder, name);
  gdal('gdal_translate', [
    '-a_srs',
    'EPSG:32610',
    '-a_ullr',
    easting - 50,
    northing + 50,
    easting + 50,
    northing - 50,
    quartersPng(folder),
    source,
  ]);
  if (name.endsWith('.mbtiles')) gdal('gdal_translate', [...options, source, path]);
  else gdal('gdalwarp', [...options, source, path]);
  return path;
}
