import { thrusterLabel } from '@shared/contract/channels';
import { act } from '../../station/connection';
import { steers } from '../../station/steer';
import { useArmed, useFlight, useStation, useVehicle } from '../../station/store';
import { toast } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Checks, Notice, Section } from '../../ui/layout';

const VERDICTS = {
  correct: 'Pushes the right way',
  reversed: 'Reversed',
  'no response': 'No response seen',
  'too shallow': 'Cannot tell so near the surface. Dive, and check again',
};

export function ThrusterCheck() {
  const { thrusters } = useVehicle();
  const armed = useArmed();
  const running = useFlight(({ routine }) => routine !== undefined);
  const latest = useStation((state) => state.routineResult);
  const result = latest?.kind === 'thrusterCheck' && !running ? latest : undefined;
  const backwards = thrusters.filter(({ id }) => result?.verdicts[id] === 'reversed');
  const correct = async () => {
    const edits = backwards.map(({ id, reversed }) => ({
      path: ['leadline', 'thrusters', id, 'reversed'],
      value: !reversed,
    }));
    const done =
      (await act({ type: 'disarm' })) &&
      (await act({ type: 'editVehicle', edits })) &&
      (await act({ type: 'saveVehicle' }));
    if (done) toast({ text: 'Corrected and saved. Arm and check again to be sure.' });
  };
  return (
    <Section title="Thruster check">
      <p>
        Each thruster pulses gently both ways, and Leadline watches the heading and the depth. The vehicle
        dives a little for it, and must float free, with hands clear.
      </p>
      <Button
        className="primary"
        disabled={!armed || running}
        onClick={steers({ type: 'startThrusterCheck' })}
      >
        Check the thrusters
      </Button>
      {!armed && <p className="quiet">Put the vehicle in water and arm it first.</p>}
      {latest?.kind === 'stopped' && latest.routine === 'thrusterCheck' && !running && (
        <Notice caution>The check was ended: {latest.reason}.</Notice>
      )}
      {result && (
        <Checks
          checks={Object.entries(result.verdicts).map(([id, verdict]) => ({
            label: thrusterLabel(id),
            ok: verdict === 'correct',
            detail: VERDICTS[verdict],
          }))}
        />
      )}
      {backwards.length > 0 && (
        <Button onClick={() => void correct()}>Correct {backwards.length === 1 ? 'it' : 'them'}</Button>
      )}
    </Section>
  );
}
