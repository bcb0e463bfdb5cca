const DECIMALS = 4;
const SCALE = 10 ** DECIMALS;
/** Up to here, a double holds every digit. */
const MOST_EXACT = 1e15;
const LONGEST_CELL = ',-1.7976931348623157e+308'.length;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

let bytes = Buffer.alloc(0);

/**
 * Each value after a comma, rounded to four decimals; a missing one is empty. A dive has a hundred million of them,
 * and a string for each makes the heap grow with its length, so the digits go straight into a buffer, last first.
 */
export function numberCells(values: Float64Array): string {
  if (bytes.length < LONGEST_CELL * values.length) bytes = Buffer.alloc(LONGEST_CELL * values.length);
  let at = bytes.length;
  for (let i = values.length - 1; i >= 0; i--) {
    const scaled = Math.round(values[i]! * SCALE);
    if (Math.abs(scaled) < MOST_EXACT) at = writeBefore(at, scaled);
    else if (Number.isFinite(values[i])) {
      const text = String(scaled / SCALE);
      bytes.write(text, (at -= text.length), 'latin1');
    }
    bytes[--at] = COMMA;
  }
  return bytes.toString('latin1', at);
}

function writeBefore(end: number, scaled: number): number {
  let at = end;
  for (let rest = Math.abs(scaled), place = -DECIMALS; rest > 0 || place <= 0; place++) {
    const above = Math.floor(rest / 10);
    const digit = rest - 10 * above;
    if (place === 0 && at < end) bytes[--at] = POINT;
    if (digit > 0 || place >= 0 || at < end) bytes[--at] = ZERO + digit;
    rest = above;
  }
  if (scaled < 0) bytes[--at] = MINUS;
  return at;
}
