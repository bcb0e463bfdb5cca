import type { StreamAddress } from '@shared/video/stream-address';

export const captureFailure = (device: string): string =>
  `The capture device "${device}" gives no picture. Check that it is plugged in, and not in use by another program.`;

/** What ffmpeg or the network says, and what that means. The first that fits is taken. */
const CAUSES: [RegExp, (address: string) => string][] = [
  [/\b40[13]\b/, (at) => `${at} refused the login. Check the user and password.`],
  [/\b404\b|stream not found/i, (at) => `The camera has no stream at ${at}. Check the path.`],
  [
    /refused|nothing is listening/i,
    (at) => `Nothing is serving video at ${at}. Check the camera's power, and the address and port.`,
  ],
  [
    /resolve hostname|name is not known/i,
    (at) =>
      `The name in ${at} is not known on this network. Check its spelling, or type the camera's IP address.`,
  ],
  [
    /no route|unreachable|does not answer/i,
    (at) =>
      `${at} cannot be reached. Check the camera's power, and that this computer is on the camera's subnet.`,
  ],
  [
    /offers no video|matches no streams|does not contain any stream/i,
    (at) => `${at} has no video in it. Check the path.`,
  ],
  [/\b(453|503)\b/, (at) => `${at} is busy. Close any other program that is playing it.`],
  [
    /\b(4\d\d|5\d\d|5XX) [A-Z]/,
    (at) =>
      `${at} answers with an error of its own. Check the path, and that the camera's stream is switched on.`,
  ],
  [
    /decoder.* not found|no decoder|unknown codec|unsupported codec/i,
    (at) => `${at} is in a format that ffmpeg cannot decode. Set the camera to H.264.`,
  ],
  [
    /not on whitelist|invalid data found|is not RTSP/i,
    (at) => `Something answers at ${at}, but not with video. Check the port and the path.`,
  ],
  [
    /could not find codec param|dimensions not set|unspecified size/i,
    (at) => `${at} sends no keyframe. Set the camera's keyframe interval to 2 s or less.`,
  ],
];

/** `seen` is what the network was seen to do, where Leadline stands between ffmpeg and the camera. */
export function streamFailure(
  { shown }: StreamAddress,
  log: string,
  seen?: { failure?: string; answered: boolean; packets: number },
): string {
  // An address or a pointer may hold any digits.
  const said = `${seen?.failure ?? ''} ${log.replaceAll(/\S+:\/\/\S+|0x\w+/g, '')}`;
  const cause = CAUSES.find(([pattern]) => pattern.test(said));
  if (cause) return cause[1](shown);
  if (seen?.packets) return `${shown} sends no keyframe. Set the camera's keyframe interval to 2 s or less.`;
  if (seen && !seen.answered)
    return `${shown} takes the connection, and then says nothing. Check the port, or restart the camera.`;
  return `${shown} sends no pictures. Check that the camera's stream is switched on, and that no firewall stops UDP.`;
}
