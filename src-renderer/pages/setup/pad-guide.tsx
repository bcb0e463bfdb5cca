import { useEffect, useState } from 'react';
import { actionInfo, STICKS, type Action } from '@shared/contract/actions';
import { EMPTY_PROFILE, type PadProfile } from '@shared/contract/pad-profile';
import type { Axis } from '@shared/vehicle/axes';
import { isStick, type Progress } from '../../input/binder';
import { padName, pressName, stickName } from '../../input/names';
import { padKey } from '../../input/ownership';
import type { Pad } from '../../input/pad-controls';
import { updateSettings } from '../../station/connection';
import { useSettings, useVehicle } from '../../station/store';
import { toast, warn } from '../../station/toast-store';
import { useView } from '../../station/view';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Notice } from '../../ui/layout';
import { useEditing, usePads, watchBinding } from './pad-capture';

type Step = Axis | Action;

const ESSENTIAL: Step[] = ['disarm', 'arm', 'surge', 'yaw', 'heave'];
const USEFUL: Step[] = ['headingHold', 'depthHold', 'lightsUp', 'lightsDown'];
/** The column of an allocation matrix. */
const SWAY = 4;

const labelOf = (step: Step) => (isStick(step) ? STICKS[step] : actionInfo(step)).label;
const close = () => useView.setState({ guidedPad: undefined });

function promptFor(step: Step, stage: Progress['stage']): string {
  if (stage === 'release') return isStick(step) ? 'Now let go, or turn it back to neutral.' : 'Now let go.';
  if (!isStick(step)) return `Press the button for ${labelOf(step)}.`;
  return stage === 'opposite'
    ? `Now squeeze the other one, ${STICKS[step].negative}.`
    : `Push a stick, knob or trigger ${STICKS[step].positive}.`;
}

function Steps({ pad }: { pad: Pad }) {
  const sways = useVehicle().thrusters.some(({ contribution }) => Math.abs(contribution[SWAY]!) > 0.1);
  const profiles = useSettings(({ pads }) => pads);
  const steps = [...ESSENTIAL, ...(sways ? (['sway'] as const) : []), ...USEFUL];
  const [place, setPlace] = useState<{ index: number; profile: PadProfile }>({
    index: 0,
    profile: EMPTY_PROFILE,
  });
  const [stage, setStage] = useState<Progress['stage']>('move');
  const [first] = useState(pad);
  const { index, profile } = place;
  const step = steps[index];

  useEffect(() => {
    if (!step) return;
    return watchBinding(step, place.profile, first, ({ stage: reached, edit }) => {
      if (reached !== 'done' && reached !== 'refused') return setStage(reached);
      const taken = edit?.displaced[0];
      if (taken) warn(`That one is already ${taken}. Choose another.`);
      setStage('move');
      setPlace(edit && !taken ? { index: place.index + 1, profile: edit.profile } : { ...place });
    });
  }, [step, place, first]);

  const finish = async () => {
    if (!(await updateSettings({ pads: { ...profiles, [pad.id]: profile } }))) return;
    close();
    toast({
      text: `${padName(pad.id)} is set up. Press its Arm button to fly. Setup has the other controls.`,
    });
  };
  const bound = (each: Step) =>
    isStick(each) ? stickName(profile.sticks[each], false) : pressName(profile.actions[each], false);
  return (
    <>
      <p className="guide-prompt" role="status">
        {step ? promptFor(step, stage) : 'That is all.'}
      </p>
      <ol className="guide-steps">
        {steps.map((each, i) => (
          <li key={each} aria-current={i === index ? 'step' : undefined}>
            {labelOf(each)} <span className="quiet">{i < index && bound(each)}</span>
          </li>
        ))}
      </ol>
      <div className="row">
        <Button
          className="grow"
          disabled={index === 0}
          onClick={() => (setStage('move'), setPlace({ index: 0, profile: EMPTY_PROFILE }))}
        >
          Start again
        </Button>
        <Button
          className="grow"
          disabled={!step || step === 'disarm'}
          onClick={() => (setStage('move'), setPlace({ index: index + 1, profile }))}
        >
          Skip
        </Button>
        <Button className="grow primary" disabled={index < ESSENTIAL.length} onClick={() => void finish()}>
          Finish
        </Button>
      </div>
    </>
  );
}

/** Sets up a controller one control at a time. Nothing is stored until it is finished. */
export default function PadGuide() {
  useEditing();
  const key = useView((view) => view.guidedPad);
  const pad = usePads().find((each) => padKey(each) === key);
  return (
    <Dialog title={`Set up ${pad ? padName(pad.id) : 'a controller'}`} onClose={close}>
      {pad ? (
        <Steps pad={pad} />
      ) : (
        <Notice caution>The controller has gone. Plug it in, and press one of its buttons.</Notice>
      )}
    </Dialog>
  );
}
