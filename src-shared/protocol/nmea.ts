export const nmeaChecksum = (body: string): string =>
  new TextEncoder()
    .encode(body)
    .reduce((check, byte) => check ^ byte, 0)
    .toString(16)
    .toUpperCase()
    .padStart(2, '0');

/** The name and fields of the last NMEA 0183 sentence in a line, or nothing when it is cut or fails its checksum. */
export function nmeaFields(line: string): string[] | undefined {
  const [, body, checksum] =
    /^\$([^$*]*)\*([0-9a-f]{2})\s*$/i.exec(line.slice(Math.max(0, line.lastIndexOf('$')))) ?? [];
  return body !== undefined && nmeaChecksum(body) === checksum?.toUpperCase() ? body.split(',') : undefined;
}

export const nmeaSentence = (body: string): string => `$${body}*${nmeaChecksum(body)}\r\n`;
