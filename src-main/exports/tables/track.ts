import { columnsOf, type ChannelName } from '@shared/contract/channels';
import type { Dive, TrackFormat } from '@shared/contract/dive';
import { readPlace } from '@shared/contract/position';
import { UserError } from '@shared/errors';
import type { Marker } from '@shared/inspection/finding';
import { round } from '@shared/maths/scalar';
import type { Place } from '@shared/navigation/geodesy';
import { decodeRow } from '../../log/format';
import type { DiveReader } from '../../log/reader';
import { escaped as xml } from '../../system/markup';

const INTERVAL = 1;
const PIECE_POINTS = 500;
/** A position that has leapt by more than this many degrees was set afresh, and no line is drawn to it. */
const LEAP = 0.0005;

interface Point extends Place {
  utc: string;
  /** Null where there was no reading. */
  depth: number | null;
}
interface Named extends Point {
  name: string;
  note: string;
}

const PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>\n';
const triple = ({ lat, lon, depth }: Point) => [round(lon, 8), round(lat, 8), round(-(depth ?? 0), 2)];
const gpxPoint = (tag: string, point: Point, more = '') => {
  const [lon, lat, height] = triple(point);
  return `<${tag} lat="${lat!.toFixed(8)}" lon="${lon!.toFixed(8)}">${point.depth === null ? '' : `<ele>${height}</ele>`}<time>${point.utc}</time>${more}</${tag}>\n`;
};

/** Each gives the text before the first line, a point, the text between two lines, and the end. Height is minus depth. */
const FORMATS: Record<
  TrackFormat,
  (
    title: string,
    markers: Named[],
  ) => { head: string; point: (point: Point, first: boolean) => string; between: string; tail: string }
> = {
  gpx: (title, markers) => ({
    head: `${PROLOGUE}<gpx version="1.1" creator="Leadline" xmlns="http://www.topografix.com/GPX/1/1">\n${markers
      .map((marker) =>
        gpxPoint('wpt', marker, `<name>${xml(marker.name)}</name><desc>${xml(marker.note)}</desc>`),
      )
      .join('')}<trk><name>${xml(title)}</name><trkseg>\n`,
    point: (point) => gpxPoint('trkpt', point),
    between: '</trkseg><trkseg>\n',
    tail: '</trkseg></trk></gpx>\n',
  }),
  // A description is HTML to most readers, so the note is in the name, which is not.
  kml: (title, markers) => ({
    head: `${PROLOGUE}<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>${xml(title)}</name>\n${markers
      .map(
        (marker) =>
          `<Placemark><name>${xml(marker.note || marker.name)}</name><TimeStamp><when>${marker.utc}</when></TimeStamp><Point><coordinates>${triple(marker).join()}</coordinates></Point></Placemark>\n`,
      )
      .join('')}<Placemark><name>Track</name><LineString><coordinates>\n`,
    point: (point) => `${triple(point).join()}\n`,
    between:
      '</coordinates></LineString></Placemark>\n<Placemark><name>Track</name><LineString><coordinates>\n',
    tail: '</coordinates></LineString></Placemark></Document></kml>\n',
  }),
  geojson: (title, markers) => {
    const line = `{"type":"Feature","properties":${JSON.stringify({ name: title })},"geometry":{"type":"LineString","coordinates":[\n`;
    const features = markers.map(({ name, note, utc, depth, ...place }) => ({
      type: 'Feature',
      properties: { name, note, time: utc, depth },
      geometry: { type: 'Point', coordinates: triple({ ...place, utc, depth }) },
    }));
    return {
      head: `{"type":"FeatureCollection","features":[\n${features.map((feature) => `${JSON.stringify(feature)},\n`).join('')}${line}`,
      point: (point, first) => `${first ? '' : ',\n'}${JSON.stringify(triple(point))}`,
      between: `]}},\n${line}`,
      tail: ']}}]}\n',
    };
  },
};

/** A dive's track, at a point a second, and its markers. */
export function* trackPieces(
  reader: DiveReader,
  dive: Dive,
  format: TrackFormat,
  noun = 'Marker',
): Generator<[string, number]> {
  if (!dive.track?.length) throw new UserError('This dive has no position, so it has no track.');
  const utcAt = (time: number) => new Date(Date.parse(dive.startedAt) + 1000 * time).toISOString();
  const named = ({ place, time, depth, note, number }: Marker) =>
    place ? [{ ...place, utc: utcAt(time), depth, name: `${noun} ${number}`, note }] : [];
  const { head, point, between, tail } = FORMATS[format](dive.title || 'Track', dive.markers.flatMap(named));
  const columns = columnsOf(dive.channels);
  let piece = head;
  let count = 0;
  let dueAt = -Infinity;
  let inLine = 0;
  let last: Point | undefined;
  // A line needs two points.
  const endLine = () => (inLine === 1 ? point(last!, false) : '');
  for (const message of reader.messages()) {
    if (message.time < dueAt || !reader.isRow(message)) continue;
    const row = decodeRow(message);
    const read = (channel: ChannelName) => row[columns.get(channel) ?? -1] ?? NaN;
    const place = readPlace(read);
    const depth = read('depth');
    if (!place) continue;
    dueAt = message.time + INTERVAL;
    if (last && Math.hypot(place.lat - last.lat, place.lon - last.lon) > LEAP) {
      piece = piece + endLine() + between;
      inLine = 0;
    }
    last = { ...place, utc: utcAt(message.time), depth: Number.isFinite(depth) ? depth : null };
    piece += point(last, inLine++ === 0);
    if (++count % PIECE_POINTS !== 0) continue;
    yield [piece, message.time / dive.duration];
    piece = '';
  }
  yield [piece + endLine() + tail, 1];
}
