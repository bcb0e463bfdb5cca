import { spawn } from 'node:child_process';
import { connect } from 'node:net';
import { findFfmpeg } from '../../src-main/system/ffmpeg';
import { readRtp } from '../../src-main/media/video/rtp';
import { RtspSplitter } from '../../src-main/media/video/rtsp-stream';
import { defer } from '../support/processes';

/** With the same input options as Leadline's relay. */
function relay(url, output, onData) {
  const child = spawn('ffmpeg', [
    '-v',
    'quiet',
    '-nostdin',
    '-rtsp_transport',
    'tcp',
    '-fpsprobesize',
    '0',
    '-flags',
    'low_delay',
    '-threads',
    '1',
    '-i',
    url,
    ...output.split(' '),
    '-flush_packets',
    '1',
    '-',
  ]);
  child.stdout.on('data', onData);
  defer(() => child.kill('SIGKILL'));
}

/** Each has a half that runs here and feeds a socket, and a half that runs in an empty page's worker. */
export const RIVALS = {
  floor: {
    label: 'RTP read directly (the floor)',
    serve(url, send) {
      const socket = connect({ host: '127.0.0.1', port: new URL(url).port, noDelay: true });
      const splitter = new RtspSplitter();
      socket.write(
        `SETUP ${url} RTSP/1.0\r\nTransport: RTP/AVP/TCP;interleaved=0-1\r\n\r\nPLAY ${url} RTSP/1.0\r\n\r\n`,
      );
      const parts = [];
      socket
        .on('error', () => {})
        .on('data', (chunk) => {
          for (const { payload, marker } of splitter
            .push(chunk)
            .flatMap((unit) => (unit.packet ? readRtp(unit.packet) : []))) {
            if ((payload[0] & 31) !== 28) parts.push(Buffer.of(0, 0, 0, 1), payload);
            else
              parts.push(
                payload[1] & 0x80
                  ? Buffer.of(0, 0, 0, 1, (payload[0] & 0xe0) | (payload[1] & 31))
                  : Buffer.of(),
                payload.subarray(2),
              );
            if (marker) send(Buffer.concat(parts.splice(0)));
          }
        });
      defer(() => socket.destroy());
    },
    play: () => {
      const decoder = new VideoDecoder({
        output: (frame) => self.paint(frame),
        error: console.error,
      });
      decoder.configure({ codec: 'avc1.640028', optimizeForLatency: true });
      let timestamp = 0;
      self.onBytes = (data) =>
        decoder.decode(
          new EncodedVideoChunk({
            type: (new Uint8Array(data)[4] & 31) === 1 ? 'delta' : 'key',
            timestamp: timestamp++,
            data,
          }),
        );
    },
  },
  mse: {
    label: 'ffmpeg to Media Source Extensions',
    needsPage: true,
    serve: (url, send) =>
      relay(url, '-c:v copy -f mp4 -movflags empty_moov+default_base_moof+frag_every_frame', send),
    play: () => {
      const video = Object.assign(document.createElement('video'), { muted: true, autoplay: true });
      const source = new MediaSource();
      const queue = [];
      video.src = URL.createObjectURL(source);
      video.style.cssText = 'position: fixed; inset: 0; width: 1280px';
      document.body.append(video);
      let buffer;
      const feed = () => buffer && !buffer.updating && queue.length > 0 && buffer.appendBuffer(queue.shift());
      source.onsourceopen = () =>
        (buffer = source.addSourceBuffer('video/mp4; codecs="avc1.640028"')).addEventListener(
          'updateend',
          feed,
        );
      self.onBytes = (data) => (queue.push(data), feed());
      // It chases the live edge, as low-latency players do.
      const show = () => {
        self.paint(new VideoFrame(video));
        const behind = video.buffered.end(video.buffered.length - 1) - video.currentTime;
        video.playbackRate = behind > 0.3 ? 4 : behind > 0.06 ? 1.5 : 1;
        video.requestVideoFrameCallback(show);
      };
      video.requestVideoFrameCallback(show);
    },
  },
  mjpeg: {
    label: 'ffmpeg to MJPEG',
    async serve(url, send) {
      const { timingOption } = await findFfmpeg();
      let pending = Buffer.of();
      relay(
        url,
        `${timingOption} passthrough -vf setpts=N/25/TB -enc_time_base 1:25 -c:v mjpeg -threads 1 -q:v 6 -f image2pipe`,
        (chunk) => {
          pending = Buffer.concat([pending, chunk]);
          for (
            let end;
            (end = pending.indexOf(Buffer.of(0xff, 0xd9))) >= 0;
            pending = pending.subarray(end + 2)
          )
            send(pending.subarray(0, end + 2));
        },
      );
    },
    play: () => {
      let busy = 0;
      self.onBytes = async (data) => {
        if (busy > 1) return;
        busy++;
        const picture = await createImageBitmap(new Blob([data]));
        self.context.drawImage(picture, 0, 0);
        picture.close();
        busy--;
      };
    },
  },
};
