import { fromFile, type GeoTIFFImage } from 'geotiff';
import { CHART_LIMITS, type LayerContent } from '@shared/contract/charts';
import { UserError } from '@shared/errors';
import { clamp, percentile } from '@shared/maths/scalar';
import { projectionOf } from './projections';
import { cutIntoTiles } from './pyramid';

const USER_DEFINED = 32767;
const PIXEL_IS_POINT = 2;
const PALETTE = 3;
/** Compressions that are not read, by their numbers in TIFF. */
const UNREAD: Record<number, string> = { 34887: 'LERC', 34925: 'LZMA', 50001: 'WebP', 50002: 'JPEG XL' };
/** From the lowest value to the highest: deep water to shoal. */
const SOUNDING_COLOURS = [
  [22, 58, 110],
  [224, 243, 248],
] as const;

/** Pixels to the chart's own coordinates, as x = a·column + b·row + c and y = d·column + e·row + f. */
function placementOf(image: GeoTIFFImage): number[] {
  const tag = (name: 'ModelTransformation' | 'ModelTiepoint' | 'ModelPixelScale') =>
    Array.from((image.fileDirectory.getValue(name) ?? []) as ArrayLike<number>);
  const matrix = tag('ModelTransformation');
  const [column = NaN, row = NaN, , x = NaN, y = NaN] = tag('ModelTiepoint');
  const [wide = NaN, high = NaN] = tag('ModelPixelScale');
  const affine =
    matrix.length === 16
      ? [0, 1, 3, 4, 5, 7].map((i) => matrix[i]!)
      : [wide, 0, x - column * wide, 0, -high, y + row * high];
  const [a, b, c, d, e, f] = affine as [number, number, number, number, number, number];
  if (!affine.every(Number.isFinite) || a * e === b * d)
    throw new UserError(
      'it does not say where it is. Save it as a GeoTIFF, or as a PNG to place by two points',
    );
  return image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT
    ? [a, b, c - (a + b) / 2, d, e, f - (d + e) / 2]
    : affine;
}

/** Red, green, blue and alpha. One band of more than a byte is a survey's soundings, and is shaded. */
async function pixelsOf(image: GeoTIFFImage): Promise<Uint8ClampedArray> {
  const count = image.getWidth() * image.getHeight();
  const missing = image.getGDALNoData();
  const pixels = new Uint8ClampedArray(4 * count);
  const bands = image.getSamplesPerPixel();
  const bits = image.getBitsPerSample();
  if (bands < 3 && bits > 8 && image.fileDirectory.getValue('PhotometricInterpretation') !== PALETTE) {
    const values = await image.readRasters({ samples: [0], interleave: true });
    const known = (value: number) => Math.abs(value) < 1e30 && value !== missing;
    const some = Array.from(
      { length: 10_000 },
      (_, i) => values[Math.floor(((i * 0.618034) % 1) * count)]!,
    ).filter(known);
    const low = percentile(some, 0.01);
    const high = percentile(some, 0.99);
    const [deep, shoal] = SOUNDING_COLOURS;
    for (let i = 0; i < count; i++) {
      if (!known(values[i]!)) continue;
      const share = clamp((values[i]! - low) / (high - low) || 0, 0, 1);
      for (const part of [0, 1, 2] as const)
        pixels[4 * i + part] = deep[part] + share * (shoal[part] - deep[part]);
      pixels[4 * i + 3] = 255;
    }
    return pixels;
  }
  const colours = await image.readRGB({ interleave: true, enableAlpha: true });
  const step = colours.length / count;
  const scale = colours.BYTES_PER_ELEMENT === 2 ? 1 / 257 : 1;
  for (let i = 0, at = 0; i < count; i++, at += step) {
    for (let part = 0; part < 3; part++) pixels[4 * i + part] = scale * colours[at + part]!;
    const blank =
      bands >= 3 && colours[at] === missing && colours[at + 1] === missing && colours[at + 2] === missing;
    pixels[4 * i + 3] = blank ? 0 : step > 3 ? scale * colours[at + 3]! : 255;
  }
  return pixels;
}

export async function readGeotiff(
  path: string,
  stem: string,
  progress: (share: number) => void,
): Promise<LayerContent> {
  const file = await fromFile(path);
  try {
    const image = await file.getImage();
    const width = image.getWidth();
    const height = image.getHeight();
    const keys = image.getGeoKeys();
    if (width * height > CHART_LIMITS.rasterPixels)
      throw new UserError(
        `it has ${width} by ${height} pixels, and the most is ${CHART_LIMITS.rasterPixels / 1e6} million. Cut it down to the site`,
      );
    const compression = UNREAD[Number(image.fileDirectory.getValue('Compression'))];
    if (compression)
      throw new UserError(`it is compressed with ${compression}. Save it with Deflate, LZW or JPEG`);
    const [a, b, c, d, e, f] = placementOf(image) as [number, number, number, number, number, number];
    const code = (keys?.GTModelTypeGeoKey === 2 ? keys.GeographicTypeGeoKey : keys?.ProjectedCSTypeGeoKey) as
      number | undefined;
    const projection = projectionOf(code === USER_DEFINED ? undefined : code);
    const placeOf = (column: number, row: number) =>
      projection.forward([a * column + b * row + c, d * column + e * row + f]);
    const pixelAt = (place: number[]): [number, number] => {
      const [x = NaN, y = NaN] = projection.inverse(place);
      return [(e * (x - c) - b * (y - f)) / (a * e - b * d), (a * (y - f) - d * (x - c)) / (a * e - b * d)];
    };
    return cutIntoTiles({ width, height, pixels: await pixelsOf(image), placeOf, pixelAt }, stem, progress);
  } finally {
    await file.close();
  }
}
