import { History, Minus, Plus, Save, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { DOF_INFO } from '@shared/vehicle/axes';
import type { Gains } from '@shared/vehicle/tuning';
import { lawObjection, LAWS, type LawName, type LoopSpec } from '@shared/vehicle/vehicle';
import { act, sends } from '../../station/connection';
import { steers } from '../../station/steer';
import { useArmed, useFlight, useStation, useVehicle } from '../../station/store';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { NumberField, Select } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { edit, extraPath, gainPath, useTune } from './selection';

export const LAW_NAMES: Record<LawName, string> = {
  pid: 'PID',
  cascade: 'Cascade',
  adaptive: 'Adaptive',
  dai: 'DAI, closed loop',
  dai_open: 'DAI, open loop',
  istr: 'Self-tuning regulator',
  onboard: "Vehicle's own",
};
const STEP = 1.15;
const LEAST = 0.01;

/** Each press is the same proportion, whatever the size of the gain. */
function Gain(props: { label: string; value: number; onChange: (value: number) => unknown }) {
  const { label, value, onChange } = props;
  const armed = useArmed();
  const scaled = (factor: number) => () => {
    const next = value === 0 && factor > 1 ? LEAST : Number((value * factor).toPrecision(3));
    onChange(Math.abs(next) < LEAST / 10 ? 0 : next);
  };
  return (
    <div className="gain">
      <span>{label}</span>
      <Button once={false} icon={Minus} aria-label={`Lower ${label}`} onClick={scaled(1 / STEP)} />
      <NumberField bare deliberate={armed} label={label} min={0} value={value} onCommit={onChange} />
      <Button once={false} icon={Plus} aria-label={`Raise ${label}`} onClick={scaled(STEP)} />
    </div>
  );
}

const TERMS = ['p', 'i', 'd'] as const;
const LIMITS = [
  ['iMin', 'i_min', 'Least I term'],
  ['iMax', 'i_max', 'Most I term'],
  ['outMin', 'pid_min', 'Least effort'],
  ['outMax', 'pid_max', 'Most effort'],
] as const;

/** A stage that the file does not give is derived from the PID, so the whole of it is written out. */
function stageEntry(gains: Gains): Record<string, number> {
  const limits = LIMITS.flatMap(([name, key]) =>
    gains[name] === undefined ? [] : [[key, gains[name]] as const],
  );
  return { p: gains.p, i: gains.i, d: gains.d, ...Object.fromEntries(limits) };
}

function GainFields({ loop }: { loop: LoopSpec }) {
  if (loop.law === 'cascade') {
    return (['outer', 'inner'] as const).flatMap((stage) =>
      TERMS.map((term) => (
        <Gain
          key={stage + term}
          label={`${stage === 'outer' ? 'Outer' : 'Inner'} ${term.toUpperCase()}`}
          value={loop[stage][term]}
          onChange={(value) =>
            edit({ path: extraPath(loop, stage), value: { ...stageEntry(loop[stage]), [term]: value } })
          }
        />
      )),
    );
  }
  return (
    <>
      {TERMS.map((term) => (
        <Gain
          key={term}
          label={`${term.toUpperCase()} gain`}
          value={loop.gains[term]}
          onChange={(value) => edit({ path: gainPath(loop, term), value })}
        />
      ))}
      {loop.law === 'onboard' && <p className="quiet">The vehicle's own gains are on the Service page.</p>}
      {!['pid', 'onboard'].includes(loop.law) && (
        <p className="quiet">
          This law learns its own gains. These serve if the supervisor hands over to PID.
        </p>
      )}
      <details>
        <summary>Limits, filter and feedforward</summary>
        <div className="pairs">
          {LIMITS.map(([name, key, label]) => (
            <NumberField
              key={key}
              label={label}
              placeholder="None"
              value={loop.gains[name]}
              onCommit={(value) => edit({ path: gainPath(loop, key), value })}
              onClear={() => edit({ path: gainPath(loop, key) })}
            />
          ))}
          <NumberField
            label="Derivative filter (s)"
            min={0}
            max={5}
            value={loop.gains.derivativeFilter}
            onCommit={(value) => edit({ path: extraPath(loop, 'derivative_filter'), value })}
          />
          <NumberField
            label="Feedforward"
            min={0}
            value={loop.gains.feedforward}
            onCommit={(value) => edit({ path: extraPath(loop, 'feedforward'), value })}
          />
        </div>
      </details>
    </>
  );
}

export function SaveBar() {
  const { unsaved, canUndo, savedSets } = useStation((state) => state.vehicle);
  const [showsHistory, setShowsHistory] = useState(false);
  const restore = (savedAt: number) =>
    void act({ type: 'revertVehicle', savedAt }, () => setShowsHistory(false));
  return (
    <div className="row tight">
      <Button
        once={false}
        icon={Undo2}
        aria-label="Undo"
        disabled={!canUndo}
        onClick={sends({ type: 'undoVehicleEdit' })}
      />
      <Button className="grow" disabled={!unsaved} onClick={sends({ type: 'revertVehicle' })}>
        Revert
      </Button>
      <Button
        icon={Save}
        className={unsaved ? 'grow primary' : 'grow'}
        disabled={!unsaved}
        onClick={sends({ type: 'saveVehicle' })}
      >
        Save
      </Button>
      <Button icon={History} aria-label="Saved sets" onClick={() => setShowsHistory(true)} />
      {showsHistory && (
        <Dialog title="Saved sets" onClose={() => setShowsHistory(false)}>
          {savedSets.length === 0 && <Notice>Each time you save, the set is kept here.</Notice>}
          <ul className="list scroll">
            {savedSets.map((savedAt, i) => (
              <li key={savedAt}>
                <span className="grow">
                  {i === savedSets.length - 1 ? 'Before the first save' : new Date(savedAt).toLocaleString()}
                </span>
                <Button onClick={() => restore(savedAt)}>Apply</Button>
              </li>
            ))}
          </ul>
        </Dialog>
      )}
    </div>
  );
}

export function GainsPanel({ loop }: { loop: LoopSpec }) {
  const { modes, driver } = useVehicle();
  const unavailable = useFlight((flight) => flight.modes.find(({ name }) => name === loop.mode)?.unavailable);
  const flying = useFlight((flight) => flight.mode === loop.mode) ?? false;
  const laws = LAWS.filter((law) => !lawObjection(law, loop.dof, driver));
  const dofs = modes.find(({ name }) => name === loop.mode)?.loops.map(({ dof }) => dof) ?? [];
  return (
    <>
      <div className="row">
        <Select
          label="Mode to tune"
          value={loop.mode}
          options={modes.filter(({ loops }) => loops.length > 0).map(({ name }) => name)}
          onChange={(mode) => useTune.setState({ mode })}
        />
        <Select
          label="Axis"
          value={loop.dof}
          options={dofs.map((dof) => [dof, DOF_INFO[dof].label] as const)}
          onChange={(dof) => useTune.setState({ mode: loop.mode, dof })}
        />
      </div>
      <div className="row ends">
        <Select
          label="Law"
          value={loop.law}
          options={laws.map((law) => [law, LAW_NAMES[law]] as const)}
          onChange={(value) => edit({ path: extraPath(loop, 'law'), value })}
        />
        <Button pressed={flying} onClick={steers({ type: 'setMode', mode: flying ? null : loop.mode })}>
          Fly this mode
        </Button>
      </div>
      <SaveBar />
      {unavailable && <Notice caution>This mode {unavailable}.</Notice>}
      <div className="stack close">
        <GainFields loop={loop} />
      </div>
    </>
  );
}
