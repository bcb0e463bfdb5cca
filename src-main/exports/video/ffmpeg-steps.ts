import { resolve } from 'node:path';
import type { overlayScript } from './overlay-script';
import type { Piece } from './pieces';
import { INSET_RATE, insetIn } from './sonar-inset';

/** The size and the rate to which every stretch is brought. */
export interface Shape {
  width: number;
  height: number;
  frameRate: number;
}

/** What goes over a stretch, and whether its frames come restored through a pipe. */
export interface Layers {
  logo: ReturnType<typeof overlayScript>['logo'];
  sonar: boolean;
  piped: boolean;
}

/** Only for text that is written here. A user's path is an argument of its own. */
const words = (...texts: string[]) => texts.flatMap((text) => text.split(' '));

const RAW = '-f rawvideo -pix_fmt yuv420p';
const BT709 = '-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv';

/** Filters that were set up anew at a change of size would lose the logo, and their count of frames. */
const source = ({ seek, path }: Piece) => [
  ...words(`-reinit_filter 0 -ss ${seek.toFixed(3)} -f matroska -i`),
  `file:${resolve(path)}`,
];
const frameCount = (piece: Piece, { frameRate }: Shape) =>
  `-frames:v ${Math.round(piece.seconds * frameRate)}`;

/** A dropout becomes a held picture, so that the overlay's clock runs on truly. */
const shaping = ({ oldColours }: Piece, { width, height, frameRate }: Shape) =>
  [
    `fps=${frameRate}:start_time=0`,
    `scale=${width}:${height}:force_original_aspect_ratio=decrease:in_color_matrix=${oldColours ? 'bt601' : 'bt709'}:out_color_matrix=bt709:out_range=tv`,
    'format=yuv420p',
    `pad=${width}:${height}:(ow-iw)/2:(oh-ih)/2:eval=frame`,
    'setsar=1',
  ].join(',');

/** From the keyframe before the stretch, since that one gives the size with which it begins. */
export const listKeyframes = (piece: Piece) => [
  ...words(`-loglevel info -skip_frame nokey -noaccurate_seek -t ${piece.seconds}`),
  ...source(piece),
  ...words('-map 0:v:0 -vf showinfo -f null -'),
];

export const TRY_LOGO = words(
  '-xerror -err_detect explode -max_pixels 4000000 -i logo.png -f rawvideo -y logo.raw',
);

export const encodeInset = ({ width, height }: { width: number; height: number }) =>
  words(
    `-f rawvideo -pix_fmt rgba -s ${width}x${height} -r ${INSET_RATE} -i pipe:0`,
    '-vf scale=out_color_matrix=bt709,format=yuv420p -c:v libx264 -preset ultrafast -crf 16 -y sonar.mkv',
  );

export const decodePicture = (piece: Piece, shape: Shape) => [
  ...source(piece),
  ...words(`-map 0:v:0 -vf ${shaping(piece, shape)}`, frameCount(piece, shape), RAW, 'pipe:1'),
];

export function encodePicture(piece: Piece, number: number, shape: Shape, { logo, sonar, piped }: Layers) {
  const { width, height, frameRate } = shape;
  const { x, y } = insetIn(shape);
  const inset = sonar ? `null[picture];[picture][${logo ? 2 : 1}:v]overlay=${x}:${y},` : '';
  const overlaid = logo
    ? `ass=overlay.ass[text];[1:v]scale=${logo.width}:${logo.height}:out_color_matrix=bt709,format=yuva420p[logo];[text][logo]overlay=${logo.x}:${logo.y}`
    : 'ass=overlay.ass';
  return [
    ...words('-loglevel warning'),
    ...(piped ? words(RAW, `-s ${width}x${height} -r ${frameRate} -i pipe:0`) : source(piece)),
    ...(logo ? ['-i', 'logo.png'] : []),
    ...(sonar ? ['-i', 'sonar.mkv'] : []),
    ...words(
      `-filter_complex [0:v]${piped ? '' : `${shaping(piece, shape)},`}${inset}${overlaid} -an -sn`,
      frameCount(piece, shape),
      `-c:v libx264 -preset ${height > 720 ? 'superfast' : 'veryfast'} -crf 21 -maxrate 12M -bufsize 24M`,
      `-g ${2 * frameRate} -pix_fmt yuv420p ${BT709} -progress pipe:1 -y ${number}.mp4`,
    ),
  ];
}

export const encodeSound = (piece: Piece, number: number) => [
  ...(piece.hasSound
    ? [...source(piece), ...words('-map 0:a:0 -af aresample=async=1:first_pts=0,apad')]
    : words('-f lavfi -i anullsrc')),
  ...words(`-t ${piece.seconds} -ar 48000 -ac 1 -y ${number}.wav`),
];

export const joinInto = (output: string) => [
  ...words(
    '-f concat -auto_convert 0 -i pictures.txt -f concat -i sounds.txt -f ffmetadata -i chapters.txt',
    '-map 0:v -map 1:a -map_metadata 2 -map_chapters 2 -c:v copy -c:a aac -aac_coder fast -b:a 96k',
    '-movflags +faststart -progress pipe:1 -f mp4 -y',
  ),
  `file:${resolve(output)}`,
];
