import { overlayLines, type Moment, type OverlayLine } from '@shared/video/overlay-fields';
import { LOGO_PREFIX, overlayGeometry, PLACES } from '@shared/display/overlay-layout';
import type { OverlayLayout, Place } from '@shared/display/overlay-layout';
import { liveFeed } from '../station/feed';
import { chosenInspection } from '../station/records';
import { useStation } from '../station/store';

type Context = OffscreenCanvasRenderingContext2D | CanvasRenderingContext2D;

export const OVERLAY_FONT = '"Inter Variable", sans-serif';
/** libass sizes a font by its whole line, and a canvas by its em. */
const EM_PER_LINE = 0.84;

/** Where something was drawn. Without an item, it is the logo. */
export interface Drawn {
  item?: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

export function presentMoment(): Moment {
  const { settings, instruments, chosenJob } = useStation.getState();
  const { job, units, position } = settings;
  const inspection = chosenInspection();
  return {
    utcMs: Date.now(),
    job,
    part: chosenJob?.part?.name,
    water: inspection && { level: inspection.levelAt(Date.now()), datum: inspection.job.datum },
    units,
    position,
    instruments,
    channels: liveFeed.channels,
    read: (channel) => liveFeed.read(channel),
  };
}

let logo: { source: string; picture: Promise<ImageBitmap | undefined> } | undefined;

/** Nothing, where there is none or it cannot be read. */
export function logoOf(source: string): Promise<ImageBitmap | undefined> {
  const decode = async () =>
    createImageBitmap(
      new Blob([Uint8Array.from(atob(source.slice(LOGO_PREFIX.length)), (letter) => letter.charCodeAt(0))]),
    );
  if (logo?.source !== source) logo = { source, picture: decode().catch(() => undefined) };
  return logo.picture;
}

function wrapped(context: Context, text: string, width: number): string[] {
  const rows = [''];
  for (const word of text.split(/(?<= )/)) {
    if (rows.at(-1) && context.measureText((rows.at(-1)! + word).trimEnd()).width > width) rows.push('');
    rows[rows.length - 1] += word;
  }
  return rows.map((row) => row.trimEnd());
}

/** Draws it as an exported video has it: white on a dark plate, which reads on sand and in black water alike. */
export function drawOverlay(
  context: Context,
  layout: OverlayLayout,
  moment: Moment,
  { picture, restored }: { picture?: ImageBitmap; restored?: boolean },
): Drawn[] {
  const lines = overlayLines(layout, moment, restored);
  const { canvas } = context;
  const geometry = overlayGeometry(
    layout,
    canvas,
    lines.map(({ place }) => place),
    picture && picture.width / picture.height,
  );
  const { lineHeight, logo: spot } = geometry;
  const pad = Math.max(1, Math.round(lineHeight / 10));
  const pitch = lineHeight + pad;
  context.font = `${EM_PER_LINE * lineHeight}px ${OVERLAY_FONT}`;
  context.textBaseline = 'middle';
  context.textAlign = 'left';

  const drawPlace = (place: Place, own: OverlayLine[]): Drawn[] => {
    const box = geometry.boxOf(place);
    const room = box.width - 4 * pad;
    const rows = own.flatMap(({ text, item }) =>
      wrapped(context, text, room).map((row) => ({ text: row, item })),
    );
    const top = place.startsWith('top') ? box.inset : canvas.height - box.inset - rows.length * pitch;
    return rows.map(({ text, item }, i) => {
      const width = Math.min(room, context.measureText(text).width) + 4 * pad;
      const x = box.left + geometry.across(place) * (box.width - width);
      const y = Math.round(top + i * pitch);
      context.fillStyle = '#000000d0';
      context.fillRect(x, y, width, pitch);
      context.fillStyle = '#fff';
      context.direction = /^\P{L}*[\p{Script=Arabic}\p{Script=Hebrew}]/u.test(text) ? 'rtl' : 'ltr';
      context.fillText(text, x + 2 * pad, y + pitch / 2 + pad / 2, room);
      return { item, x, y, width, height: pitch };
    });
  };
  const drawn = PLACES.flatMap((place) =>
    drawPlace(
      place,
      lines.filter((line) => line.place === place),
    ),
  );
  if (!picture || !spot) return drawn;
  context.drawImage(picture, spot.x, spot.y, spot.width, spot.height);
  return [...drawn, spot];
}
