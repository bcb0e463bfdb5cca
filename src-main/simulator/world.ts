/** The practice ground: a gently rolling seabed under an endless pier. Metres, north-east-down. */
export const seabedAt = (north: number): number => 8 + Math.sin(north / 12);

export const PILING = { radius: 0.22, northSpacing: 3.5, eastSpacing: 4.4 };
export const SURFACE_MBAR = 1013;
export const SEA_DENSITY = 1025;
