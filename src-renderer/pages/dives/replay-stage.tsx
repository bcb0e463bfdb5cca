import { useEffect, useRef } from 'react';
import { useStore } from 'zustand';
import { utcText } from '@shared/display/texts';
import type { Dive, DiveMedia } from '@shared/contract/dive';
import { Chart } from '../../chart/chart';
import { craftsIn, type Scene } from '../../chart/scene';
import { Hud } from '../../shell/hud';
import { PictureFrame } from '../../shell/picture-frame';
import { fileUrl } from '../../station/connection';
import { useStation } from '../../station/store';
import type { Playback } from './playback';

/** Seconds. Further out of step than this the video jumps; nearer, it is sped up or slowed down. */
const JUMP = 0.5;
const PAUSED_SLACK = 0.03;

/** After a seek, Chromium may leave the earlier frame on a paused screen, so a copy of the right one covers it. */
function copyFrame(video: HTMLVideoElement, canvas: HTMLCanvasElement, copiedAt: number): number {
  const frame = new VideoFrame(video);
  const { timestamp, displayWidth: width, displayHeight: height } = frame;
  if (timestamp !== copiedAt)
    Object.assign(canvas, { width, height }).getContext('2d')?.drawImage(frame, 0, 0);
  frame.close();
  return timestamp;
}

function RecordedVideo({ recording, playback }: { recording: DiveMedia; playback: Playback }) {
  const element = useRef<HTMLVideoElement>(null);
  const cover = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const video = element.current!;
    const canvas = cover.current!;
    let copiedAt = NaN;
    const lag = () =>
      Math.min(playback.store.getState().time - recording.time, video.duration) - video.currentTime;
    const follow = () => {
      const { playing, speed, sound } = playback.store.getState();
      video.muted = !sound;
      const behind = lag();
      if (video.readyState === video.HAVE_NOTHING || video.seeking) return;
      canvas.hidden = playing || !('VideoFrame' in window) || video.readyState < video.HAVE_CURRENT_DATA;
      if (!canvas.hidden) copiedAt = copyFrame(video, canvas, copiedAt);
      if (Math.abs(behind) > (playing ? JUMP * speed : PAUSED_SLACK)) video.currentTime += behind;
      else video.playbackRate = Math.max(0.25, Math.round(20 * (speed + 2 * behind)) / 20);
      if (playing && video.paused && !video.ended) video.play().catch(() => {});
      if (!playing) video.pause();
    };
    const timer = setInterval(follow, 50);
    const withdraw = playback.offerFrames(() =>
      !video.seeking && video.readyState >= video.HAVE_CURRENT_DATA && Math.abs(lag()) <= PAUSED_SLACK
        ? new VideoFrame(video)
        : undefined,
    );
    return () => (clearInterval(timer), withdraw());
  }, [playback, recording.time]);
  return (
    <>
      <video
        ref={element}
        src={fileUrl(`media/${recording.name}`)}
        preload="auto"
        aria-label="Recorded video"
      />
      <canvas ref={cover} hidden aria-hidden />
    </>
  );
}

function Caption({ dive, playback }: { dive: Dive; playback: Playback }) {
  const second = useStore(playback.store, ({ time }) => Math.floor(time));
  const status = useStore(playback.store, (state) => state.status);
  return (
    <p className="replay-caption">
      <b>REPLAY</b>
      <span>{utcText(Date.parse(dive.startedAt) + 1000 * second)}</span>
      {status && (
        <span>
          Was {status.armed ? 'armed' : 'disarmed'},{' '}
          {status.mode === null && status.loops.length > 0 ? 'holding' : `in ${status.mode ?? 'manual'}`}
        </span>
      )}
      <span className="grow end">{status?.alarms[0]?.text}</span>
    </p>
  );
}

export const replayScene = ({ track = [], markers }: Dive, { feed, store }: Playback): Scene => ({
  ...craftsIn(feed),
  track,
  markers,
  until: store.getState().time,
});

export function ReplayStage({ dive, playback }: { dive: Dive; playback: Playback }) {
  const recording = useStore(playback.store, ({ time, second }) =>
    dive.media.findLast(
      (entry) =>
        entry.kind === 'video' &&
        (entry.second ?? false) === second &&
        time >= entry.time &&
        time <= entry.time + (entry.duration ?? Infinity),
    ),
  );
  const instruments = useStore(playback.store, (state) => state.instruments);
  const onDisk = useStation(({ media }) => media.some(({ name }) => name === recording?.name));
  return (
    <div className="replay">
      <Caption dive={dive} playback={playback} />
      <div className="stage" role="group" aria-label="Replay">
        <PictureFrame
          picture={
            recording &&
            onDisk && <RecordedVideo key={recording.name} recording={recording} playback={playback} />
          }
        >
          <Hud thrusters={dive.thrusters} instruments={instruments} />
          {dive.track && (
            <div className="picture-tools">
              <div className="inset">
                <Chart small scene={() => replayScene(dive, playback)} />
              </div>
            </div>
          )}
          {!(recording && onDisk) && (
            <p className="stage-message">
              {recording
                ? 'This recording is still going on, or has been deleted.'
                : 'No video was recorded at this time.'}
            </p>
          )}
        </PictureFrame>
      </div>
    </div>
  );
}
