import { X } from 'lucide-react';
import { useEffect } from 'react';
import { usePictureGestures } from '../camera/gestures';
import { TouchStick } from '../input/touch-stick';
import { act } from '../station/connection';
import { useFlight, useSettings, useStation, useVehicle } from '../station/store';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { attachCanvas, usePlayer } from '../video/player';
import { useView } from '../view';
import { Hud } from './hud';
import { PadOffer } from './pad-offer';

const NOTE_PATIENCE_MS = 12_000;
const ROUTINE_NAMES = { step: 'Step test', autotune: 'Autotune', thrusterCheck: 'Thruster check' };

function PictureMessage() {
  const { frozen, width, problem: ownProblem } = usePlayer();
  const phase = useStation(({ video }) => video.phase);
  const problem = useStation(({ video }) => video.problem) ?? ownProblem;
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
      <Button onClick={() => void act({ type: 'stopRoutine' })}>Stop</Button>
    </div>
  );
}

/** It never takes the focus by itself: the keys may be flying the vehicle. */
function MarkerNote() {
  const marker = useView((view) => view.marker);
  const close = () => useView.setState({ marker: undefined });
  useEffect(() => {
    const timer = setInterval(
      () => document.activeElement?.closest('.stage-foot') ?? close(),
      NOTE_PATIENCE_MS,
    );
    return () => clearInterval(timer);
  }, [marker]);
  if (!marker) return null;
  return (
    <div className="stage-foot" key={marker.marker}>
      <b>Marker {marker.marker + 1}</b>
      <TextField
        bare
        label="Marker note"
        placeholder="Add a note"
        value=""
        onCommit={(note) => act({ type: 'noteMarker', ...marker, note }, close)}
      />
      <Button icon={X} aria-label="No note" onClick={close} />
    </div>
  );
}

/** The live picture, with its instruments and sticks. It stays mounted on every page. */
export function Stage() {
  const frozen = usePlayer((shown) => shown.frozen);
  const whole = useSettings(({ video }) => video.wholePicture);
  const sticks = useSettings(({ touchSticks }) => touchSticks);
  const { thrusters } = useVehicle();
  const guessed = useFlight(({ datum }) => datum?.source === 'guessed');
  const gestures = usePictureGestures();
  return (
    <div className="stage">
      <canvas
        ref={attachCanvas}
        role="img"
        aria-label="Live video"
        className={`${whole ? 'whole' : ''} ${frozen ? 'stale' : ''}`}
        {...gestures}
      />
      <Hud thrusters={thrusters} depthGuessed={guessed} />
      <PictureMessage />
      {sticks && (
        <TouchStick
          label="Left stick: ahead and sideways"
          across="sway"
          along={['surge', -1]}
          captions={['Ahead', 'Astern']}
        />
      )}
      {sticks && (
        <TouchStick
          label="Right stick: turn and dive"
          across="yaw"
          along={['heave', 1]}
          captions={['Up', 'Down']}
        />
      )}
      <PadOffer />
      <MarkerNote />
      <RoutineProgress />
    </div>
  );
}
