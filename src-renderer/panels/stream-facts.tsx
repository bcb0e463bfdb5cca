import { useStation } from '../station/store';
import { Facts } from '../ui/layout';
import { usePlayer } from '../video/player';

export function StreamFacts() {
  const { frameRate, bitRate, quick, transcoding, phase } = useStation((state) => state.video);
  const { width, height, dropped } = usePlayer();
  const path = transcoding ? 'Converted to H.264' : quick ? 'Quick' : 'Standard';
  const live = phase === 'live' && frameRate !== undefined && bitRate !== undefined;
  return (
    <Facts
      facts={[
        [
          'Picture',
          live
            ? `${width}×${height}, ${frameRate.toFixed(0)} frames/s`
            : phase === 'failed'
              ? 'None'
              : 'Waiting',
        ],
        ['Bit rate', live ? `${(bitRate / 1e6).toFixed(1)} Mbit/s` : '–'],
        ['Dropped frames', dropped],
        ['Path', live ? path : '–'],
      ]}
    />
  );
}
