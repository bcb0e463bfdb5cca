/** Types of finding to begin a job with, by the kind of asset. */
export const TYPE_LISTS = {
  pier: [
    'Corrosion',
    'Crack',
    'Spalling',
    'Exposed steel',
    'Impact damage',
    'Scour',
    'Marine growth',
    'Debris',
  ],
  hull: [
    'Fouling',
    'Coating damage',
    'Corrosion',
    'Dent',
    'Crack',
    'Anode wasted',
    'Blocked grating',
    'Rope or net',
  ],
  tank: [
    'Sediment',
    'Coating damage',
    'Corrosion',
    'Pitting',
    'Crack',
    'Leak',
    'Loose fitting',
    'Foreign object',
  ],
  net: ['Hole', 'Tear', 'Chafe', 'Fouling', 'Slack', 'Mooring wear', 'Dead fish', 'Predator'],
};
export type AssetKind = keyof typeof TYPE_LISTS;
export const ASSET_KINDS = Object.keys(TYPE_LISTS) as AssetKind[];

/** The least first. */
export const SEVERITIES = ['Note', 'Minor', 'Moderate', 'Major', 'Critical'];
export const UNRATED = 'Not rated';

/** Each is dark enough for white lettering. */
const COLOURS = ['#2f6f8f', '#3d7a3a', '#8f6a00', '#c2500a', '#b3170f'];
const GREY = '#5b6b75';

/** By its place in the list, so that a list of any length runs from blue to red. */
export function severityColour(severities: readonly string[], severity = ''): string {
  const rank = severities.indexOf(severity);
  return rank < 0 ? GREY : COLOURS[Math.round(((COLOURS.length - 1) * rank) / (severities.length - 1 || 1))]!;
}
