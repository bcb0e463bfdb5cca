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
export const SEVERITIES = ['Minor', 'Moderate', 'Major', 'Severe'];
export const STATIONS = ['Low water', 'Mid-depth', 'Mudline'];
/** Why a part was not inspected. Any other can be typed. */
export const REASONS = ['Moored vessel', 'Debris', 'Current', 'No visibility'];
