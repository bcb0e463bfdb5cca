import { useState } from 'react';
import { sends, updateSettings } from '../../station/connection';
import { Button } from '../../ui/button';
import { ConnectionSection } from './connection-panel';
import { PadChoice } from './controllers-panel';
import { WaterSection } from './preferences-panel';
import { ThrusterCheck } from './thruster-check';
import { ImportSetup } from './transfer';
import { VideoSection } from './video-panel';

const STEPS = [ConnectionSection, VideoSection, PadChoice, WaterSection, ThrusterCheck];

/** It stands beside the picture and blocks nothing: the simulator can be flown at once. */
export default function FirstRun() {
  const [step, setStep] = useState(-1);
  const Step = STEPS[step];
  if (!Step) {
    return (
      <div className="scroll welcome">
        <img src="icon.svg" alt="" width={72} />
        <h2>Welcome to Leadline</h2>
        <p>
          Press Arm, then steer with a gamepad, the two sticks on the picture, or W A S D R F. Space disarms.
        </p>
        <Button
          className="primary"
          onClick={() => void updateSettings({ welcomed: true, connection: { kind: 'simulator' } })}
        >
          Practise in the simulator
        </Button>
        <Button onClick={sends({ type: 'beginLesson' })}>First lesson: one whole job</Button>
        <Button onClick={() => setStep(0)}>Set up a vehicle</Button>
        <ImportSetup />
        <p className="quiet">Nothing is opened or contacted until you choose it.</p>
      </div>
    );
  }
  const last = step === STEPS.length - 1;
  return (
    <>
      <div className="scroll">
        <Step />
      </div>
      <div className="row wizard-bar">
        <Button onClick={() => setStep(step - 1)}>Back</Button>
        <span className="grow quiet">
          Step {step + 1} of {STEPS.length}
        </span>
        <Button
          className="primary"
          onClick={() => (last ? void updateSettings({ welcomed: true }) : setStep(step + 1))}
        >
          {last ? 'Finish' : 'Next'}
        </Button>
      </div>
    </>
  );
}
