import { Mixer } from '@shared/control/drive/mixer';
import { UserError } from '@shared/errors';
import { DOF_INFO, DOFS } from '@shared/vehicle/axes';
import type { Edit } from '@shared/vehicle/edit';
import type { Vehicle } from '@shared/vehicle/vehicle';

/** A gain of so many times an axis's whole thrust gives all of it for an error of a centimetre, or half a degree. */
const TIMES_AUTHORITY = 100;

/** By its key: its name on the screen, and the side of zero that it must be on. A limit on the other side pushes for ever. */
const FIGURES: Record<string, [name: string, side?: 1 | -1]> = {
  p: ['P gain'],
  i: ['I gain'],
  d: ['D gain'],
  feedforward: ['Feedforward'],
  i_min: ['Least I term', -1],
  i_max: ['Most I term', 1],
  pid_min: ['Least effort', -1],
  pid_max: ['Most effort', 1],
};

/** Only edits are judged, so that a file that has always loaded still does. */
export function refuseAbsurdGains({ path, value }: Edit, vehicle: Vehicle): void {
  if (typeof value === 'object')
    for (const [key, part] of Object.entries(value ?? {}))
      refuseAbsurdGains({ path: [...path, key], value: part }, vehicle);
  const dof = DOFS.find((each) => each === path[path[0] === 'leadline' ? 3 : 2]);
  const key = path.at(-1)!;
  if (!dof || typeof value !== 'number' || !Object.hasOwn(FIGURES, key)) return;
  const [name, side = 0] = FIGURES[key]!;
  const authority = new Mixer(vehicle.thrusters).authority[DOF_INFO[dof].axis];
  const most = Number((TIMES_AUTHORITY * Math.max(1, authority.max, -authority.min)).toPrecision(2));
  if (side * value < 0 || (value === 0 && key.startsWith('pid')))
    throw new UserError(
      `${name} must be ${side > 0 ? 'above' : 'below'} zero, or the hold could push only one way.`,
    );
  if (Math.abs(value) > most)
    throw new UserError(`${name} cannot be beyond ${value < 0 ? -most : most} on this vehicle.`);
}
