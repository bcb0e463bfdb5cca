import { Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { DOF_INFO, DOFS, type Dof } from '@shared/vehicle/axes';
import { findLoop, KILL_MODE, type Mode, type Vehicle } from '@shared/vehicle/vehicle';
import { useFlight, useVehicle } from '../../station/store';
import { warn } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Select, TextField } from '../../ui/fields';
import { edit, useTune } from './selection';

/** A new loop starts from the gains that another mode has for it, or else from none. */
function startingGains(vehicle: Vehicle, dof: Dof): Record<string, number> {
  const { p = 0, i = 0, d = 0, iMin = -10, iMax = 10 } = findLoop(vehicle, dof)?.gains ?? {};
  return { p, i, d, i_min: iMin, i_max: iMax };
}

function ModeCard({ mode: { name, loops, setpoints } }: { mode: Mode }) {
  const vehicle = useVehicle();
  const unavailable = useFlight(({ modes }) => modes.find((mode) => mode.name === name)?.unavailable);
  const has = (dof: Dof) => loops.some((loop) => loop.dof === dof);
  const toggle = (dof: Dof) =>
    has(dof)
      ? edit({ path: ['control_modes', name, dof] }, { path: ['leadline', 'modes', name, dof] })
      : edit({ path: ['control_modes', name, dof], value: startingGains(vehicle, dof) });
  const references = [
    ...Object.entries(vehicle.holds).map(([hold, mode]) => [['holds', hold], mode] as const),
    [['aux_mode'], vehicle.auxMode] as const,
  ];
  const remove = () =>
    edit(
      { path: ['control_modes', name] },
      { path: ['leadline', 'modes', name] },
      ...references.filter(([, mode]) => mode === name).map(([path]) => ({ path: ['leadline', ...path] })),
    );
  return (
    <div className="card stack" role="group" aria-label={`Mode ${name}`}>
      <div className="row tight">
        <h3>{name}</h3>
        <span className="grow quiet">
          {unavailable
            ? `Unavailable: ${unavailable}`
            : loops.length === 0 && 'Controls nothing, so it gives no thrust'}
        </span>
        <div>
          <Select
            bare
            label="Sticks in this mode"
            value={setpoints ?? ''}
            options={{ '': 'Sticks take over', stabilized: 'Stabilized', acro: 'Acro' }}
            onChange={(value) =>
              edit({ path: ['leadline', 'modes', name, 'setpoints'], value: value || undefined })
            }
          />
        </div>
        <Button icon={Trash2} aria-label={`Delete mode ${name}`} onClick={() => void remove()} />
      </div>
      <div className="dof-grid">
        {DOFS.map((dof) => (
          <Button key={dof} pressed={has(dof)} onClick={() => void toggle(dof)}>
            {DOF_INFO[dof].label}
          </Button>
        ))}
      </div>
    </div>
  );
}

export function ModesPanel() {
  const { modes } = useVehicle();
  const [name, setName] = useState('');
  const create = async () => {
    if (!name || name === KILL_MODE || modes.some((mode) => mode.name === name))
      return warn('Give the mode a name that no other has.');
    if (await edit({ path: ['control_modes', name], value: false })) useTune.setState({ mode: name });
    setName('');
  };
  return (
    <>
      <div className="row">
        <TextField
          bare
          label="Name of a new mode"
          placeholder="Name of a new mode"
          maxLength={40}
          value={name}
          onCommit={(text) => setName(text.trim())}
        />
        <Button icon={Plus} onClick={() => void create()}>
          Add mode
        </Button>
      </div>
      {modes
        .filter((mode) => mode.name !== KILL_MODE)
        .map((mode) => (
          <ModeCard key={mode.name} mode={mode} />
        ))}
    </>
  );
}
