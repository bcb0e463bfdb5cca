import { HardDrive, Pencil, X } from 'lucide-react';
import { useEffect } from 'react';
import { Chart } from '../chart/chart';
import { fullScene, useChart } from '../chart/live-scene';
import { useInput } from '../input/input-store';
import { SCREEN } from '../input/ownership';
import { usePictureGestures } from '../input/picture-gestures';
import { TouchStick } from '../input/touch-stick';
import { LiveSonar } from '../panels/live-sonar';
import { useSonarKind } from '../sonar/sonar-actions';
import { act, sends } from '../station/connection';
import { useChosenJob } from '../station/records';
import { useArmed, useConnection, useFlight, useSettings, useStation, useVehicle } from '../station/store';
import { useView } from '../station/view';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { hoursText } from '../ui/readout';
import { PLAYERS, type Player } from '../video/player';
import { Hud } from './hud';
import { MissionBar } from './mission-bar';
import { PadOffer } from './pad-offer';
import { ElevationPlate, PartPlate } from './part-plate';
import { PictureFrame } from './picture-frame';
import { pictureName, PictureTools } from './picture-tools';

const NOTE_PATIENCE_MS = 12_000;
const KEY_BESIDE_STICK = 0.2;
const ROUTINE_NAMES = { step: 'Step test', autotune: 'Autotune', thrusterCheck: 'Thruster check' };

function PictureMessage({ player }: { player: Player }) {
  const { frozen, width, problem: ownProblem } = player.useState();
  const slice = player.second ? 'secondVideo' : 'video';
  const phase = useStation((state) => state[slice].phase);
  const problem = useStation((state) => state[slice].problem) ?? ownProblem;
  if (!frozen) return null;
  const title =
    phase === 'off'
      ? 'No video source'
      : width > 0
        ? 'Video frozen'
        : problem
          ? 'No video'
          : 'Connecting to the camera…';
  return (
    <p
      className={phase !== 'off' && (width > 0 || problem) ? 'stage-message tone-caution' : 'stage-message'}
      role="status"
    >
      <b>{title}</b>
      {phase === 'off' ? 'Choose one in Setup.' : problem}
    </p>
  );
}

function RoutineProgress() {
  const routine = useFlight((flight) => flight.routine);
  if (!routine) return null;
  return (
    <div className="stage-foot">
      <label className="grow">
        {ROUTINE_NAMES[routine.kind]}: any stick ends it
        <progress value={routine.progress} />
      </label>
      <Button once={false} onClick={sends({ type: 'stopRoutine' })}>
        Stop
      </Button>
    </div>
  );
}

/** It never takes the focus by itself: the keys may be flying the vehicle. */
function MarkerNote() {
  const marked = useView((view) => view.marked);
  const close = () => useView.setState({ marked: undefined });
  useEffect(() => {
    const timer = setInterval(
      () => document.activeElement?.closest('.stage-foot') ?? close(),
      NOTE_PATIENCE_MS,
    );
    return () => clearInterval(timer);
  }, [marked]);
  if (!marked) return null;
  // By the time that the note is kept, the next finding may have the box.
  const noted = () => useView.getState().marked === marked && close();
  return (
    <div className="stage-foot" key={marked.finding}>
      <b>Finding&nbsp;{marked.number}</b>
      <TextField
        bare
        label="Marker note"
        placeholder="Add a note"
        value=""
        onCommit={(note) => act({ type: 'editFinding', id: marked.finding, change: { note } }, noted)}
      />
      <Button
        icon={Pencil}
        aria-label="Give it a type and a severity"
        onClick={() => useView.setState({ marked: undefined, page: 'fly', panel: 'job' })}
      />
      <Button icon={X} aria-label="No note" onClick={close} />
    </div>
  );
}

function Sticks() {
  return (
    <div className="touch-sticks">
      <TouchStick
        label="Left stick: ahead and sideways"
        across="sway"
        along={['surge', -1]}
        captions={['Ahead', 'Astern']}
      />
      <TouchStick
        label="Right stick: turn and dive"
        across="yaw"
        along={['heave', 1]}
        captions={['Up', 'Down']}
      />
    </div>
  );
}

function LiveHud() {
  const { thrusters } = useVehicle();
  const guessed = useFlight(({ datum }) => datum?.source === 'guessed');
  const instruments = useStation((state) => state.instruments);
  const { inspection } = useChosenJob();
  const part = useStation(({ chosenJob }) => chosenJob?.part?.id);
  const job = inspection && {
    ...inspection.job,
    nominalMm: inspection.parts.find(({ id }) => id === part)?.nominalMm,
  };
  const hoursLeft = useStation(
    ({ recording: { phase, secondsLeft } }) =>
      phase !== 'off' && secondsLeft !== undefined && hoursText(secondsLeft),
  );
  return (
    <Hud thrusters={thrusters} instruments={instruments} depthGuessed={guessed} job={job}>
      {inspection && <PartPlate inspection={inspection} />}
      {inspection && inspection.records.levels.length > 0 && <ElevationPlate inspection={inspection} />}
      {hoursLeft && (
        <div className="plate">
          <HardDrive size={15} aria-hidden />
          Disk {hoursLeft}
        </div>
      )}
    </Hud>
  );
}

/**
 * The live picture, with its instruments. It stays mounted on every page. The sticks are there only while they are the
 * ones that steer: on a large picture, or while armed under a small one.
 */
export function Stage({ kind }: { kind: 'large' | 'small' | 'clean' }) {
  const hasSecond = useStation(({ secondVideo }) => secondVideo.phase !== 'off');
  const swapped = useView((view) => view.swapped) && hasSecond;
  const [player, other] = swapped ? [PLAYERS.second, PLAYERS.main] : [PLAYERS.main, PLAYERS.second];
  const wanted = useView((view) => (view.page === 'fly' ? view.large : 'video'));
  const hasSonar = useSonarKind() !== undefined;
  const large = kind !== 'large' || (wanted === 'sonar' && !hasSonar) ? 'video' : wanted;
  const split = useView((view) => view.restored && view.split);
  const frozen = player.useState((shown) => shown.frozen);
  const aspect = player.useState(({ width, height }) => width / height);
  const whole = useSettings(({ video }) => video.wholePicture) || kind === 'clean';
  const armed = useArmed();
  const pilot = useConnection((connection) => connection.pilot);
  const onScreen = useInput(({ owner }) => owner === SCREEN);
  const sticks = useSettings(({ touchSticks }) => touchSticks) && onScreen && pilot;
  const gestures = usePictureGestures();
  const { attach } = player;
  const canvas = (
    <canvas
      key={pictureName(player)}
      ref={attach}
      role="img"
      aria-label={pictureName(player)}
      className={frozen ? 'stale' : undefined}
      {...(kind !== 'clean' && !swapped && gestures)}
    />
  );
  return (
    <div className="stage">
      <PictureFrame
        picture={
          large === 'chart' ? (
            <Chart
              keyLeft={KEY_BESIDE_STICK}
              scene={fullScene}
              onTap={(picked) => useChart.setState({ picked })}
            />
          ) : large === 'sonar' ? (
            <LiveSonar />
          ) : (
            canvas
          )
        }
        aspect={whole ? undefined : aspect}
      >
        {split && large === 'video' && <div className="split-line" />}
        {large === 'video' && <PictureMessage player={player} />}
        {kind !== 'clean' && (
          <>
            <LiveHud />
            <PictureTools
              other={hasSecond ? other : undefined}
              player={player}
              large={large}
              roomy={kind === 'large'}
            />
            {sticks && kind === 'large' && <Sticks />}
            <PadOffer />
            {kind === 'large' && <MissionBar />}
            <MarkerNote />
            <RoutineProgress />
          </>
        )}
      </PictureFrame>
      {kind === 'small' && <MissionBar />}
      {sticks && kind === 'small' && armed && <Sticks />}
    </div>
  );
}
