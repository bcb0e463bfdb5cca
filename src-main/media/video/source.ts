import { args, FfmpegRun, FLV_TO_STDOUT, LIVE_H264, type Ffmpeg } from '../../system/ffmpeg';

/** A camera may answer only at its next keyframe, ten seconds away. The relay notices a stall much sooner by itself. */
const PATIENCE_MICROSECONDS = 15_000_000;
/** It stops as soon as it has seen a keyframe. Without the last option it would wait for seven frames more. */
const PROBING = args`-analyzeduration ${PATIENCE_MICROSECONDS} -probesize 50M -fpsprobesize 0 -max_ts_probe 0`;
/** Frame threads would each hold a frame. */
const PROMPT_DECODING = ['-thread_type', 'slice'];

export interface RtspWay {
  udp: boolean;
  transcode: boolean;
  stamp: boolean;
  /** The codec is one from before high definition. */
  oldColours: boolean;
}

const OVER_UDP = args`udp -buffer_size 4194304 -max_delay 100000`;

export const rtspInput = (ffmpeg: Ffmpeg, url: string, udp: boolean, media: 'video' | 'audio'): string[] =>
  args`-protocol_whitelist rtsp,rtsps,tcp,tls,rtp,udp -allowed_media_types ${media}
    -rtsp_transport ${udp ? OVER_UDP : 'tcp'} ${ffmpeg.timeoutOption} ${PATIENCE_MICROSECONDS} -i ${url}`;

/** JPEG, MPEG-4 and analogue video are BT.601. Unless the stream says so, the window takes it for BT.709. */
const OLD_COLOURS = {
  scale: ':out_color_matrix=bt601:out_range=tv',
  tags: ['-colorspace', 'bt470bg', '-color_primaries', 'bt709', '-color_trc', 'bt709'],
};

/** H.264 needs them. */
const EVEN_SIDES = 'scale=trunc(iw/2)*2:trunc(ih/2)*2';
/** Joined between keyframes, MPEG-4 decodes to grey, which would pass for a live picture. */
const FROM_A_KEYFRAME = 'select=max(key\\,selected_n)';

const transcoded = (ffmpeg: Ffmpeg, oldColours: boolean) =>
  args`-vf ${oldColours ? `${FROM_A_KEYFRAME},${EVEN_SIDES}${OLD_COLOURS.scale}` : EVEN_SIDES} ${LIVE_H264}
    -crf 20 ${oldColours ? OLD_COLOURS.tags : []} ${ffmpeg.timingOption} passthrough -enc_time_base 1:1000`;

/** With B-frames the first packets have no time stamp, and FLV refuses such a packet. The filter holds one frame back. */
const STAMPING = ['-bsf:v', 'setts=pts=if(eq(PTS\\,NOPTS)\\,DTS\\,PTS):dts=DTS'];

export function rtspArguments(ffmpeg: Ffmpeg, url: string, way: RtspWay): string[] {
  const coding = way.transcode
    ? transcoded(ffmpeg, way.oldColours)
    : args`-c:v copy ${way.stamp ? STAMPING : []}`;
  return args`${PROBING} ${way.transcode ? PROMPT_DECODING : []} ${rtspInput(ffmpeg, url, way.udp, 'video')}
    -map 0:v:0 ${coding} ${FLV_TO_STDOUT}`;
}

/** MJPEG has no times of its own. The list of formats keeps a playlist from sending ffmpeg elsewhere. */
export const httpArguments = (ffmpeg: Ffmpeg, url: string): string[] =>
  args`${PROBING} ${PROMPT_DECODING} -protocol_whitelist http,https,tcp,tls
    -format_whitelist mpjpeg,mjpeg,jpeg_pipe,mpegts,flv -rw_timeout ${PATIENCE_MICROSECONDS}
    -use_wallclock_as_timestamps 1 -i ${url} -map 0:v:0 ${transcoded(ffmpeg, true)} ${FLV_TO_STDOUT}`;

/** An analogue camera is interlaced, and its pixels are not square. */
const SQUARED = `yadif=mode=send_frame,scale=trunc(iw*sar/2)*2:trunc(ih/2)*2${OLD_COLOURS.scale},setsar=1`;
export const CAPTURE_OUTPUT = args`-vf ${SQUARED} ${LIVE_H264} ${OLD_COLOURS.tags} -crf 20 ${FLV_TO_STDOUT}`;

export function captureArguments(device: string, platform = process.platform): string[] {
  if (platform === 'win32') return args`-f dshow -i ${`video=${device}`} ${CAPTURE_OUTPUT}`;
  if (platform === 'darwin') return args`-f avfoundation -i ${`${device}:none`} ${CAPTURE_OUTPUT}`;
  return args`-f v4l2 -i ${device} ${CAPTURE_OUTPUT}`;
}

/** The video devices in DirectShow's listing, in the layouts from before and since ffmpeg 5. */
export function parseDirectShowList(log: string): string[] {
  const lines = log.split(/DirectShow audio devices/)[0]!.split('\n');
  return lines.flatMap((line) => /\]\s+"([^"]+)"(?: \([^)]*video[^)]*\))?\s*$/.exec(line)?.[1] ?? []);
}

export async function listDirectShow(ffmpeg: Ffmpeg): Promise<string[]> {
  const run = new FfmpegRun(ffmpeg, args`-loglevel info -list_devices true -f dshow -i none`);
  await run.ended;
  return parseDirectShowList(run.log);
}
