import { headingText } from '@shared/display/texts';
import { formatValue } from '@shared/display/units';
import { radians } from '@shared/maths/scalar';
import { giving } from '@shared/rpc';
import { coloursOf } from '@shared/sonar/palettes';
import { ringStep, SonarPicture, type Fan } from '@shared/sonar/picture';
import type { Ping } from '@shared/sonar/ping';
import { connectWorker } from '../station/worker';
import type { SonarCopy, SonarPage, SonarStyle } from './messages';

// Draws the sonar, away from the thread that reads the gamepad.

/** A scanning head's lines come quicker than they need be drawn. */
const LINES_MS = 80;
const COPIES = { still: [1024, 768], bare: [400, 400] } as const;
/** A picture lower than this has no room for figures. */
const LEAST_LABELLED = 150;

let picture = new SonarPicture();
let style = undefined as SonarStyle | undefined;
let screen: { context: OffscreenCanvasRenderingContext2D; image?: ImageData; scale: number } | undefined;
let timer: number | undefined;

/** Each ring's range, along the sector's starboard edge, or for a whole circle towards the starboard bow. */
function label(
  context: OffscreenCanvasRenderingContext2D,
  fan: Fan,
  { palette, unit }: SonarStyle,
  scale: number,
): void {
  const { inkCss, outsideCss } = coloursOf(palette);
  const step = ringStep(fan.rangeM, unit.factor);
  const angle = radians(fan.toDeg - fan.fromDeg > 200 ? 45 : Math.min(fan.toDeg, 80));
  Object.assign(context, {
    font: `600 ${12 * scale}px sans-serif`,
    textAlign: 'center',
    textBaseline: 'middle',
    lineJoin: 'round',
  });
  Object.assign(context, { lineWidth: 4 * scale, strokeStyle: outsideCss, fillStyle: inkCss });
  for (let range = step; range <= 1.01 * fan.rangeM; range += step) {
    const text = formatValue(range, unit, step * unit.factor < 0.99 ? 1 : 0);
    const out = (fan.radius * range) / fan.rangeM;
    const at = [
      Math.min(fan.x + out * Math.sin(angle), context.canvas.width - 20 * scale),
      fan.y - out * Math.cos(angle),
    ] as const;
    context.strokeText(text, ...at);
    context.fillText(text, ...at);
  }
}

function paint(
  context: OffscreenCanvasRenderingContext2D,
  image: ImageData,
  scale: number,
  bare = false,
): Fan | undefined {
  const fan = picture.draw(new Int32Array(image.data.buffer), image.width, image.height, {
    palette: style!.palette,
    factor: style!.unit.factor,
    bare,
  });
  context.putImageData(image, 0, 0);
  if (fan && !bare && image.height >= LEAST_LABELLED * scale) label(context, fan, style!, scale);
  return fan;
}

function draw(): void {
  clearTimeout(timer);
  timer = undefined;
  if (screen?.image && style) void page.onDrawn.asEvent(paint(screen.context, screen.image, screen.scale));
}

/** `bare` is for laying over the chart. */
function copy(bare: boolean): SonarCopy | undefined {
  const [width, height] = COPIES[bare ? 'bare' : 'still'];
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  const fan = style && paint(context, new ImageData(width, height), 1.5, bare);
  if (fan && !bare)
    Object.assign(context, { textAlign: 'left' }).fillText(
      `Sonar. Up is ${fan.heading === null ? 'the bow' : headingText(fan.heading, 'magnetic')}`,
      14,
      22,
    );
  const bitmap = fan && context.canvas.transferToImageBitmap();
  return bitmap && giving({ picture: bitmap, fan }, bitmap);
}

const calls = {
  copy,
  onCanvas(canvas: OffscreenCanvas | undefined): void {
    screen = canvas && { context: canvas.getContext('2d', { alpha: false })!, scale: 1 };
  },
  onStyle(given: SonarStyle): void {
    style = given;
    draw();
  },
  onSize(width: number, height: number, scale: number): void {
    if (!screen) return;
    Object.assign(screen.context.canvas, { width, height });
    screen = { ...screen, image: new ImageData(width, height), scale };
    draw();
  },
  /** With `afresh`, what was drawn before is forgotten. */
  onPings(pings: Ping[], afresh: boolean): void {
    if (afresh) picture = new SonarPicture();
    for (const ping of pings) picture.add(ping);
    if (pings[0]?.bearingsDeg.length === 1) timer ??= setTimeout(draw, LINES_MS);
    else draw();
    void page.onTaken.asEvent();
  },
};
export type SonarPainter = typeof calls;

const page = connectWorker<SonarPage>(self, calls);
