import { concatBytes, viewOf } from '../bytes';

/** The units of one frame as FLV and MP4 carry it: each follows its length in four bytes. */
export function nalUnits(frame: Uint8Array): Uint8Array[] {
  const units = [];
  for (let at = 0, length; at + 4 < frame.length; at += 4 + length) {
    length = viewOf(frame).getUint32(at);
    units.push(frame.subarray(at + 4, at + 4 + length));
  }
  return units;
}

export function frameOf(units: readonly Uint8Array[]): Uint8Array {
  return concatBytes(
    units.flatMap((unit) => {
      const length = new Uint8Array(4);
      viewOf(length).setUint32(0, unit.length);
      return [length, unit];
    }),
  );
}
