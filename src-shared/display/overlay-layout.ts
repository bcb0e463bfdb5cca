import * as z from 'zod';

export const PLACES = [
  'top left',
  'top centre',
  'top right',
  'bottom left',
  'bottom centre',
  'bottom right',
] as const;
export type Place = (typeof PLACES)[number];

export const OVERLAY_LIMITS = { texts: 8, items: 24, layouts: 16, letters: 120, logoLength: 200_000 };
export const LOGO_PREFIX = 'data:image/png;base64,';

const line = (most: number) =>
  z
    .string()
    .max(most)
    .regex(/^[^\p{Cc}]*$/u, 'must be one line of text');

/** `text` is the user's own, and is never read for fields. `field` names a value, as `fieldsFor` lists them. */
const item = z.union([
  z.object({ place: z.enum(PLACES), text: line(OVERLAY_LIMITS.letters) }),
  z.object({ place: z.enum(PLACES), field: line(200) }),
]);

const layout = z.object({
  name: line(60).min(1),
  /** The height of a line, as a share of the picture's. */
  size: z.number().min(0.02).max(0.08).default(0.036),
  items: z
    .array(item)
    .max(OVERLAY_LIMITS.items)
    .refine(
      (items) => items.filter((each) => 'text' in each).length <= OVERLAY_LIMITS.texts,
      `holds at most ${OVERLAY_LIMITS.texts} lines of free text`,
    ),
  logo: z.enum(PLACES).nullable().default(null),
});

export type OverlayItem = z.output<typeof item>;
export type OverlayLayout = z.output<typeof layout>;

const STANDARD: OverlayLayout = {
  name: 'Standard',
  size: 0.036,
  items: [
    { place: 'bottom left', field: 'job.title' },
    { place: 'bottom left', field: 'utc' },
    { place: 'bottom right', field: 'position' },
    { place: 'bottom right', field: 'channel.heading' },
    { place: 'bottom right', field: 'channel.depth' },
    { place: 'top left', field: 'part' },
  ],
  logo: 'top right',
};

export const overlaySchema = z.object({
  layouts: z.array(layout).min(1).max(OVERLAY_LIMITS.layouts).default([STANDARD]),
  chosen: line(60).default(STANDARD.name),
  /** A PNG, or nothing. It is the company's, so every layout shares it. */
  logo: z
    .string()
    .max(OVERLAY_LIMITS.logoLength)
    .regex(/^(data:image\/png;base64,iVBORw0KGgo[A-Za-z\d+/]*=*)?$/, 'is not a PNG picture')
    .default(''),
});
export type OverlaySettings = z.output<typeof overlaySchema>;

export const chosenLayout = ({ layouts, chosen }: OverlaySettings): OverlayLayout =>
  layouts.find(({ name }) => name === chosen) ?? layouts[0]!;

export interface Box {
  /** From the left, and from the top or the bottom as the place is. */
  left: number;
  width: number;
  inset: number;
}

const LOGO_LINES = 3.2;

/** Where things go on a picture, in its pixels. Stills and video are both laid out by this. */
export function overlayGeometry(
  layout: OverlayLayout,
  picture: { width: number; height: number },
  used: readonly Place[],
  logoAspect?: number,
) {
  const lineHeight = Math.round(layout.size * picture.height);
  const margin = Math.round(0.025 * picture.height);
  const room = picture.width - 2 * margin;
  const logoPlace = logoAspect === undefined ? null : layout.logo;
  const logoHeight = Math.round(Math.min(LOGO_LINES * lineHeight, room / 3.2 / (logoAspect ?? 1)));
  const logoWidth = Math.round(logoHeight * (logoAspect ?? 1));
  const edgeOf = (place: Place) => place.split(' ')[0];
  const across = (place: Place) => (PLACES.indexOf(place) % 3) / 2;

  /** Places along one edge share its width, so that they never run into each other. */
  const boxOf = (place: Place): Box => {
    const neighbours = [...used, logoPlace].filter(
      (other) => other && other !== place && edgeOf(other) === edgeOf(place),
    );
    const columns =
      neighbours.length === 0 ? 1 : [place, ...neighbours].some((each) => across(each!) === 0.5) ? 3 : 2;
    const width = Math.floor(room / columns - (columns > 1 ? margin : 0));
    return {
      left: Math.round(margin + across(place) * (room - width)),
      width,
      inset: margin + (place === logoPlace ? logoHeight + margin / 2 : 0),
    };
  };
  const logo = logoPlace && {
    x: Math.round(margin + across(logoPlace) * (room - logoWidth)),
    y: edgeOf(logoPlace) === 'top' ? margin : picture.height - margin - logoHeight,
    width: Math.max(1, logoWidth),
    height: Math.max(1, logoHeight),
  };
  return { lineHeight, boxOf, logo, across };
}
