import { Pause, Play } from 'lucide-react';
import { Slider } from 'radix-ui';
import { memo } from 'react';
import { useStore } from 'zustand';
import type { Dive } from '@shared/contract/dive';
import { clockText } from '@shared/display/texts';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import type { Playback } from './playback';

const SPEEDS = [0.5, 1, 2, 4, 8];

const Profile = memo(function Profile({ dive }: { dive: Dive }) {
  const { profile, duration, maxDepth, markers, alarms, media } = dive;
  const share = (time: number) => (100 * Math.min(time, duration)) / (duration || 1);
  const points = profile.depths.map(
    (depth, i) =>
      `${share(i * profile.step).toFixed(2)},${((90 * Math.max(0, depth ?? 0)) / Math.max(1, maxDepth ?? 0)).toFixed(1)}`,
  );
  return (
    <>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden>
        <polygon points={`0,0 ${points.join(' ')} 100,0`} />
      </svg>
      {media
        .filter(({ kind }) => kind === 'video')
        .map(({ name, time, duration: length = duration }) => (
          <i
            key={name}
            className="recorded"
            style={{ left: `${share(Math.max(0, time))}%`, right: `${100 - share(time + length)}%` }}
          />
        ))}
      {alarms.map(({ time, level }, i) => (
        <i key={i} className={`flag tone-${level}`} style={{ left: `${share(time)}%` }}>
          !
        </i>
      ))}
      {markers.map(({ time, number }, i) => (
        <i key={i} className="flag marker" style={{ left: `${share(time)}%` }}>
          {number}
        </i>
      ))}
    </>
  );
});

export function Timeline({ dive, playback }: { dive: Dive; playback: Playback }) {
  const playing = useStore(playback.store, (state) => state.playing);
  const speed = useStore(playback.store, (state) => state.speed);
  const time = useStore(playback.store, (state) => Math.round(10 * state.time) / 10);
  const toggle = () => {
    if (!playing && time >= dive.duration - 0.1) playback.seek(0);
    playback.store.setState({ playing: !playing });
  };
  return (
    <div className="row tight">
      <Button icon={playing ? Pause : Play} aria-label={playing ? 'Pause' : 'Play'} onClick={toggle} />
      <Slider.Root
        className="timeline grow"
        min={0}
        max={dive.duration}
        step={dive.duration > 600 ? 1 : 0.1}
        value={[time]}
        onValueChange={([to]) => playback.seek(to!)}
      >
        <Profile dive={dive} />
        <Slider.Thumb className="playhead" aria-label="Time in the dive" aria-valuetext={clockText(time)} />
      </Slider.Root>
      <span>
        {clockText(time)} / {clockText(dive.duration)}
      </span>
      <div>
        <Select
          bare
          label="Speed"
          value={String(speed)}
          options={SPEEDS.map((each) => [String(each), `${each}×`] as const)}
          onChange={(choice) => playback.store.setState({ speed: Number(choice) })}
        />
      </div>
    </div>
  );
}
