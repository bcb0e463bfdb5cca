import { initWasm, Resvg } from '@resvg/resvg-wasm';
import program from '@resvg/resvg-wasm/index_bg.wasm';
import { LOGO_PREFIX } from '@shared/display/overlay-layout';
import { COLOURS, type Figure, type Picture } from './document';
import { OWN_FONTS } from './fonts';
import { markup } from '../../system/markup';
import { pictureOf } from './pictures';

/** Across a page, this is 260 dots an inch. */
const FIGURE_PIXELS = 1800;
const MOST_LOGO_PIXELS = 4e6;

export interface Rasteriser {
  figure(figure: Figure): Picture;
  /** Drawn afresh, so that whatever was stored, the result is a sound PNG. */
  logo(address: string): Picture | undefined;
}

function render(svg: string, width: number): Picture {
  const drawing = new Resvg(svg, {
    background: COLOURS.paper,
    fitTo: { mode: 'width', value: width },
    font: { fontBuffers: Object.values(OWN_FONTS), defaultFontFamily: 'Inter' },
  });
  const image = drawing.render();
  const picture = pictureOf(Buffer.from(image.asPng()))!;
  image.free();
  drawing.free();
  return picture;
}

export async function rasteriser(): Promise<Rasteriser> {
  await initWasm(program);
  return {
    figure: ({ svg }) => render(svg, FIGURE_PIXELS),
    logo(address) {
      const { width = 0, height = 0 } =
        pictureOf(Buffer.from(address.slice(LOGO_PREFIX.length), 'base64')) ?? {};
      if (width === 0 || width * height > MOST_LOGO_PIXELS) return undefined;
      return render(
        markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}"><image width="${width}" height="${height}" href="${address}"/></svg>`
          .text,
        width,
      );
    },
  };
}
