import { ClipboardList, Radar, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { Chart } from '../chart/chart';
import { liveScene } from '../chart/live-scene';
import { ActionButton } from '../input/action-button';
import { MicrophoneButton } from '../panels/microphone-button';
import { liveSonar } from '../sonar/screen';
import { useSonarKind } from '../sonar/sonar-actions';
import { SonarCanvas } from '../sonar/sonar-view';
import { useReading } from '../station/feed';
import { useSettings, useStation } from '../station/store';
import { Button } from '../ui/button';
import type { Player } from '../video/player';
import { useView } from '../station/view';

export const pictureName = ({ second }: Player): string => (second ? 'Second camera' : 'Live video');

const SWAPS = {
  camera: 'Swap the two cameras',
  chart: 'Swap the chart and the picture',
  sonar: 'Swap the sonar and the picture',
};

function Inset({ swaps, children }: { swaps: keyof typeof SWAPS; children: ReactNode }) {
  const swap = () =>
    useView.setState(({ large, swapped }) =>
      swaps === 'camera' ? { swapped: !swapped } : { page: 'fly', large: large === swaps ? 'video' : swaps },
    );
  // As an `ActionButton` does, since the other hand may be on a stick.
  return (
    <Button
      className="inset"
      aria-label={SWAPS[swaps]}
      data-immediate
      onPointerDown={({ button }) => button === 0 && swap()}
      onClick={({ detail }) => detail === 0 && swap()}
    >
      {children}
    </Button>
  );
}

function SmallPicture({ player }: { player: Player }) {
  const frozen = player.useState((shown) => shown.frozen);
  const { attach } = player;
  return (
    <>
      <canvas
        ref={attach}
        role="img"
        aria-label={pictureName(player)}
        className={frozen ? 'stale' : undefined}
      />
      {frozen && <span className="tone-caution">No picture</span>}
    </>
  );
}

interface Props {
  /** The camera that is not the large one. */
  other: Player | undefined;
  /** The one that is, unless something else has its place. */
  player: Player;
  large: 'video' | 'chart' | 'sonar';
  /** There is room for a small chart and sonar. */
  roomy: boolean;
}

/** In the picture's corner: whatever is not large, colour restoration and the microphone. */
export function PictureTools({ other, player, large, roomy }: Props) {
  const restored = useView((view) => view.restored);
  const hasVideo = useStation(({ video }) => video.phase !== 'off');
  const placed = !Number.isNaN(useReading('latitude', 1000, 'calm'));
  const charts = useSettings(({ position }) => position.inset) && placed && roomy && large !== 'chart';
  const beside = useView((view) => view.page === 'fly' && view.panel === 'sonar');
  const jobBeside = useView((view) => view.page === 'fly' && view.panel === 'job');
  const hasJob = useStation(({ chosenJob }) => chosenJob !== null) && roomy;
  const hasSonar = useSonarKind() !== undefined && roomy;
  return (
    <div className="picture-tools">
      {large !== 'video' && (
        <Inset key={pictureName(player)} swaps={large}>
          <SmallPicture player={player} />
        </Inset>
      )}
      {hasSonar && large !== 'sonar' && !beside && (
        <Inset swaps="sonar">
          <SonarCanvas screen={liveSonar} />
        </Inset>
      )}
      {charts && (
        <Inset swaps="chart">
          <Chart small scene={liveScene} />
        </Inset>
      )}
      {other && (
        <Inset key={pictureName(other)} swaps="camera">
          <SmallPicture player={other} />
        </Inset>
      )}
      {hasSonar && (
        <Button
          icon={Radar}
          aria-label="Sonar beside the picture"
          pressed={beside}
          onClick={() => useView.setState({ page: 'fly', panel: beside ? undefined : 'sonar' })}
        />
      )}
      {hasJob && (
        <Button
          icon={ClipboardList}
          aria-label="The job beside the picture"
          pressed={jobBeside}
          onClick={() => useView.setState({ page: 'fly', panel: jobBeside ? undefined : 'job' })}
        />
      )}
      {hasVideo && <ActionButton action="restore" icon={Sparkles} pressed={restored} />}
      <MicrophoneButton />
    </div>
  );
}
