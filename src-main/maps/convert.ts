import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { CHART_LIMITS, LAYER_FILES, type ChartFormat, type LayerContent } from '@shared/contract/charts';
import { UserError } from '@shared/errors';
import { readFeatures } from './features';
import { readGeotiff } from './geotiff';
import { readMbtiles, readPmtiles } from './tile-archives';

export interface ChartOrder {
  path: string;
  format: ChartFormat;
  /** The path of the layer's files, without their endings. */
  stem: string;
}

/** Of a PNG or a JPEG, from its header. */
function pixelsIn(bytes: Buffer): number {
  if (bytes.toString('latin1', 1, 4) === 'PNG' && bytes.length > 24)
    return bytes.readUInt32BE(16) * bytes.readUInt32BE(20);
  for (
    let at = 2;
    bytes[0] === 0xff && bytes[at] === 0xff && at + 9 < bytes.length;
    at += 2 + bytes.readUInt16BE(at + 2)
  )
    if (bytes[at + 1]! >= 0xc0 && bytes[at + 1]! <= 0xc2)
      return bytes.readUInt16BE(at + 5) * bytes.readUInt16BE(at + 7);
  throw new UserError('it is not a PNG or JPEG picture');
}

/** Turns a user's file into a layer's. Its errors finish the sentence "Cannot import this: …". */
export async function convertChart(
  { path, format, stem }: ChartOrder,
  progress: (share: number) => void,
): Promise<LayerContent> {
  if (format === 'geotiff' || format === 'mbtiles' || format === 'pmtiles')
    return { geotiff: readGeotiff, mbtiles: readMbtiles, pmtiles: readPmtiles }[format](path, stem, progress);
  if (format === 'drawing') {
    if (pixelsIn(readFileSync(path)) > CHART_LIMITS.drawingPixels)
      throw new UserError(
        `it has more than ${CHART_LIMITS.drawingPixels / 1e6} million pixels. Save it smaller`,
      );
    copyFileSync(path, `${stem}.${LAYER_FILES.drawing}`);
    return { kind: 'drawing' };
  }
  const { features, bounds, points } = readFeatures(format, readFileSync(path));
  writeFileSync(`${stem}.${LAYER_FILES.features}`, JSON.stringify({ type: 'FeatureCollection', features }));
  return { kind: 'features', bounds, points };
}
