import type { ChartFeature } from '@shared/contract/charts';
import { parseTyped } from '@shared/display/typed-number';
import { messageOf, UserError } from '@shared/errors';
import { parseAngle, parsePlace, parseUtm } from '@shared/navigation/coordinates';
import { isPlace, type Place } from '@shared/navigation/geodesy';
import { bare, NO_VALUE, SUMMARY_ROW, tablesIn, TITLE_ROWS } from '../system/spreadsheet';

/** What each column may be headed, without its unit, case or punctuation. */
const HEADINGS = {
  lat: /^(lat|latitude|latitud|latitudine|breite|breitengrad|y)(dd|deg|degrees|wgs84)?$/,
  lon: /^(lon|lng|long|longitude|longitud|longitudine|lange|langengrad|x)(dd|deg|degrees|wgs84)?$/,
  easting: /^(utm)?(easting|east)m?$/,
  northing: /^(utm)?(northing|north)m?$/,
  zone: /^(utm)?zone$/,
  position: /^(position|coordinates|latlon|latlong)$/,
  name: /^(name|nom|nombre|label|title|(waypoint|point|wpt?)(name|id)?|id)$/,
  depth: /^(depth|tiefe|profondeur|profundidad)(m|ft|feet|metres|meters)?$/,
};
type Columns = Partial<Record<keyof typeof HEADINGS, number>>;

function columnsOf(row: string[]): Columns | undefined {
  const found = Object.entries(HEADINGS).map(
    ([key, pattern]) => [key, row.findIndex((cell) => pattern.test(bare(cell)))] as const,
  );
  const columns: Columns = Object.fromEntries(found.filter(([, at]) => at >= 0));
  const has = (...keys: (keyof Columns)[]) => keys.every((key) => key in columns);
  return has('lat', 'lon') || has('easting', 'northing') || has('position') ? columns : undefined;
}

/** With no headings, the first two neighbours that have decimals or a hemisphere are latitude and longitude. */
function columnsWithoutHeadings(row: string[]): Columns | undefined {
  const isAngle = (cell = '', axis: keyof Place) =>
    /[.,]\d{3}|[NSEW]/i.test(cell) && Number.isFinite(parseAngle(cell, axis));
  const lat = row.findIndex((cell, i) => isAngle(cell, 'lat') && isAngle(row[i + 1], 'lon'));
  return lat < 0 ? undefined : { lat, lon: lat + 1, name: lat > 0 ? lat - 1 : 2 };
}

function findTable(text: string) {
  const tables = tablesIn(text);
  for (const find of [columnsOf, columnsWithoutHeadings])
    for (let at = 0; at < TITLE_ROWS; at++)
      for (const table of tables) {
        const row = table.rows[at] ?? [];
        const columns = row.length > 1 || /^\w+$/.test(row[0] ?? '') ? find(row) : undefined;
        if (columns)
          return {
            ...table,
            columns,
            headings: find === columnsOf ? row : undefined,
            first: find === columnsOf ? at + 1 : at,
          };
      }
  throw new UserError(
    'it has no columns of latitude and longitude. Head them "latitude" and "longitude", or "zone", "easting" and "northing"',
  );
}

/** A spreadsheet may write any number with an exponent. */
const inFull = (cell: string) =>
  /^-?\d[.,]\d+e[+-]\d+$/i.test(cell) ? Number(cell.replace(',', '.')).toFixed(10) : cell;

/** A row's own latitude shows whether a comma in it is a decimal mark, whatever this computer's language. */
const localeOf = (cell: (column: keyof Columns) => string) => (/\d,\d/.test(cell('lat')) ? 'de' : 'en');

function placeIn(cell: (column: keyof Columns) => string, columns: Columns): Place {
  if ('lat' in columns && 'lon' in columns) {
    const place = {
      lat: parseAngle(inFull(cell('lat')), 'lat'),
      lon: parseAngle(inFull(cell('lon')), 'lon'),
    };
    if (isPlace(place)) return place;
    const [axis, word] = Number.isNaN(place.lat)
      ? (['lat', 'latitude'] as const)
      : (['lon', 'longitude'] as const);
    throw new UserError(`"${cell(axis).slice(0, 40)}" is not a ${word} in degrees`);
  }
  if ('position' in columns) return parsePlace(cell('position'));
  const metres = (column: keyof Columns) => parseTyped(cell(column), { unit: 'm', locale: 'en' });
  const place = parseUtm(cell('zone'), metres('easting'), metres('northing'));
  if (place) return place;
  throw new UserError('it is not a place in UTM, which needs a column "zone" with its hemisphere, as 10N');
}

/** A table of waypoints, as a spreadsheet saves it. */
export function readWaypoints(text: string): ChartFeature[] {
  const { rows, unclosed, columns, headings, first } = findTable(text);
  if (unclosed !== undefined && unclosed >= first)
    throw new UserError(`a quotation mark in row ${unclosed + 1} is never closed`);
  const depthLabels = [headings, rows[first]].map((row) => row?.[columns.depth ?? -1]?.replace(/^\d.*/, ''));
  const inFeet = /\b(ft|feet)\b|_ft/i.test(depthLabels.join(' '));
  return rows.slice(first).flatMap((row, i): ChartFeature[] => {
    const cell = (column: keyof Columns) => row[columns[column] ?? -1] ?? '';
    const placing = (['lat', 'lon', 'easting', 'northing', 'position'] as const).map(cell).join('');
    const isNote = row.filter(Boolean).length === 1 && !/^[+-]?\d/.test(placing);
    const isUnits = i === 0 && !/\d/.test(row.join());
    // A sum of latitudes may well be a latitude.
    if (isUnits || SUMMARY_ROW.test(row.find(Boolean) ?? '')) return [];
    if (placing === '' && cell('name') !== '' && cell('depth') !== '')
      throw new UserError(`row ${first + i + 1} has no position`);
    if (placing === '' || isNote || row.join() === headings?.join()) return [];
    try {
      if (headings && row.slice(headings.length).some(Boolean))
        throw new UserError(
          'it has more cells than there are headings. Put quotation marks round any cell with a comma in it',
        );
      const { lat, lon } = placeIn(cell, columns);
      const depth = NO_VALUE.test(cell('depth'))
        ? undefined
        : Math.abs(parseTyped(cell('depth'), { unit: inFeet ? 'ft' : 'm', locale: localeOf(cell) })) *
          (inFeet ? 0.3048 : 1);
      return [
        {
          type: 'Feature',
          geometry: { type: 'Point', coordinates: [lon, lat] },
          properties: { name: cell('name') || undefined, depth },
        },
      ];
    } catch (error) {
      throw new UserError(
        `in row ${first + i + 1}, ${messageOf(error)
          .replace(/\.$/, '')
          .replace(/^Type/, `the depth "${cell('depth').slice(0, 30)}" cannot be read. Type`)}`,
      );
    }
  });
}
