import { useState } from 'react';
import { STICKS } from '@shared/contract/actions';
import type { Axis } from '@shared/vehicle/axes';
import { giveSticksTo } from '../../input/input-loop';
import { useInput } from '../../input/input-store';
import { canOwn, padKey, SCREEN } from '../../input/ownership';
import type { Pad } from '../../input/pad-controls';
import { updateSettings } from '../../station/connection';
import { useSettings } from '../../station/store';
import { useView } from '../../station/view';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { percent } from '../../ui/readout';
import { Slider } from '../../ui/slider';
import { useEditing, usePads } from './pad-capture';
import { AxisBar, PadMapping } from './pad-mapping';
import { ShapeSliders } from './shape-sliders';

const NO_PAD = 'No controller found. Plug one in and press any of its buttons.';

function LivePad({ pad: { axes, buttons } }: { pad: Pad }) {
  return (
    <>
      <div className="pad-axes">
        {axes.map((value, i) => (
          <span key={i}>
            Axis {i}
            <AxisBar label={`Axis ${i}`} value={value} />
          </span>
        ))}
      </div>
      <div
        className="pad-buttons"
        role="img"
        aria-label={`Buttons down: ${buttons.flatMap(({ pressed }, i) => (pressed ? [i] : [])).join(', ') || 'none'}`}
      >
        {buttons.map(({ pressed }, i) => (
          <span key={i} data-down={pressed}>
            {i}
          </span>
        ))}
      </div>
    </>
  );
}

export function PadChoice() {
  const pads = usePads();
  const owner = useInput((input) => input.owner);
  const profiles = useSettings((settings) => settings.pads);
  const chosen = pads.find((pad) => padKey(pad) === owner);
  return (
    <Section title="Controller">
      {pads.length === 0 && <Notice>{NO_PAD}</Notice>}
      {pads.map((pad) => (
        <Button
          key={padKey(pad)}
          className="clipped"
          pressed={pad === chosen}
          onClick={() =>
            canOwn(pad, profiles) ? giveSticksTo(padKey(pad)) : useView.setState({ guidedPad: padKey(pad) })
          }
        >
          {canOwn(pad, profiles) ? pad.id : `Set up ${pad.id}`}
        </Button>
      ))}
      <Button pressed={owner === SCREEN} onClick={() => giveSticksTo(SCREEN)}>
        Keyboard and touch
      </Button>
      {chosen && <LivePad pad={chosen} />}
    </Section>
  );
}

export function ControllersPanel() {
  const pads = usePads();
  const [chosen, setChosen] = useState(() => useInput.getState().owner);
  const sticks = useSettings((settings) => settings.sticks);
  useEditing();
  const pad = pads.find((each) => padKey(each) === chosen) ?? pads[0];
  return (
    <>
      <Notice>
        While this tab is open, no stick or button moves the vehicle. Disarm still works. Hold the shift
        button while you bind, for a second layer.
      </Notice>
      <div className="columns close">
        <ShapeSliders
          shape={sticks}
          leastDeadBand={0.02}
          onChange={(change) => updateSettings({ sticks: change })}
        />
      </div>
      <details>
        <summary>Sensitivity of each axis</summary>
        <div className="columns close">
          {(Object.keys(STICKS) as Axis[]).map((axis) => (
            <Slider
              key={axis}
              label={STICKS[axis].label}
              min={0.2}
              max={1}
              step={0.05}
              format={percent}
              value={sticks.sensitivity[axis]}
              onChange={(share) =>
                updateSettings({ sticks: { sensitivity: { ...sticks.sensitivity, [axis]: share } } })
              }
            />
          ))}
        </div>
      </details>
      {pad ? (
        <>
          <Select
            bare
            label="Controller"
            value={padKey(pad)}
            options={pads.map((each) => [padKey(each), each.id] as const)}
            onChange={setChosen}
          />
          <LivePad pad={pad} />
          <PadMapping key={padKey(pad)} pad={pad} />
        </>
      ) : (
        <Notice>{NO_PAD}</Notice>
      )}
    </>
  );
}
