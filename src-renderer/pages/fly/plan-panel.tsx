import {
  ArrowDown,
  ArrowLeft,
  ArrowRight,
  ArrowUp,
  ChevronsDown,
  ChevronsUp,
  House,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';
import { useState } from 'react';
import { clamp } from '@shared/maths/scalar';
import { ActionButton } from '../../input/action-button';
import { act } from '../../station/connection';
import { useFlight, useUnit } from '../../station/store';
import { Button } from '../../ui/button';
import { NumberField } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { Readout } from '../../ui/readout';
import { TargetField } from './controls-panel';
import { PlanView } from './plan-view';
import { presentPlace, useTrack } from '../../station/track';

const NUDGES = [
  ['ahead', ArrowUp, [1, 0, 0]],
  ['astern', ArrowDown, [-1, 0, 0]],
  ['to port', ArrowLeft, [0, -1, 0]],
  ['to starboard', ArrowRight, [0, 1, 0]],
  ['up', ChevronsUp, [0, 0, -1]],
  ['down', ChevronsDown, [0, 0, 1]],
] as const;

export function PlanPanel() {
  const [span, setSpan] = useState(10);
  const [step, setStep] = useState(0.5);
  const holds = useFlight((flight) => flight.holds);
  const home = useTrack((track) => track.home);
  const unit = useUnit('length');
  const zoom = (factor: number) => () => setSpan(clamp(span * factor, 2.5, 320));
  return (
    <>
      {holds?.station.unavailable && (
        <Notice>
          Station keeping {holds.station.unavailable}. See Setup, under Instruments or Navigation.
        </Notice>
      )}
      <PlanView span={span} />
      <p className="quiet">
        Quality <Readout channel="navigationQuality" quantity="share" /> · uncertainty{' '}
        <Readout channel="positionUncertainty" quantity="length" /> · rejected{' '}
        <Readout channel="navigationRejected" quantity="count" />
      </p>
      <div className="row">
        <Button icon={ZoomIn} aria-label="Zoom the plan in" onClick={zoom(0.5)} />
        <Button icon={ZoomOut} aria-label="Zoom the plan out" onClick={zoom(2)} />
        <Button
          icon={House}
          className="grow"
          disabled={!home}
          onClick={() => void act({ type: 'goTo', ...home! })}
        >
          Go home
        </Button>
        <Button
          className="grow"
          disabled={!home}
          onClick={() => useTrack.setState({ home: presentPlace() ?? home })}
        >
          Home is here
        </Button>
      </div>
      <div className="row">
        <ActionButton action="stationHold" className="grow" pressed={holds?.station.on ?? false}>
          Keep station
        </ActionButton>
        <ActionButton action="cruise" className="grow" pressed={holds?.cruise.on ?? false}>
          Cruise
        </ActionButton>
      </div>
      <div className="row">
        <NumberField label="Nudge by" unit={unit} min={0.05} max={10} value={step} onCommit={setStep} />
        <TargetField label="Speed" dof="surge" quantity="speed" />
      </div>
      <div className="row tight">
        {NUDGES.map(([name, icon, [forward, starboard, down]]) => (
          <Button
            key={name}
            icon={icon}
            className="grow"
            aria-label={`Nudge ${name}`}
            onClick={() =>
              void act({
                type: 'nudge',
                forward: forward * step,
                starboard: starboard * step,
                down: down * step,
              })
            }
          />
        ))}
      </div>
    </>
  );
}
