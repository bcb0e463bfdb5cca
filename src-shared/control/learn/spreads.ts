import { sum } from '../../maths/scalar';
import { AxisModel } from './axis-model';
import type { Fit } from './fit';
import { thrustAt } from './thruster-shape';

const ORDINARY_COMMAND = 0.25;
const LOGARITHMIC = ['fullAcceleration', 'steepness', 'astern'];
const NUDGE = 1e-3;

/** Standard deviations of what matters. The parameters' own are wider, since several can stand in for each other. */
export interface Spreads {
  /** Of the logarithm of the acceleration that an ordinary command gives. */
  gain: number;
  members: { deadBand: number; strength: number }[];
}

function logGain({ fullAcceleration, shapes, layout }: AxisModel): number {
  const spans = layout.members.map(({ lever }, i) =>
    Math.abs(lever * (thrustAt(shapes[i]!, ORDINARY_COMMAND) - thrustAt(shapes[i]!, -ORDINARY_COMMAND))),
  );
  return Math.log(fullAcceleration * (sum(spans) + 1e-3));
}

export function spreadsOf(fit: Fit): Spreads {
  const { layout, values } = fit.model;
  const here = logGain(fit.model);
  const slopes = Object.entries(values)
    .filter(([name]) => /^(fullAcceleration|square|steepness|astern|deadBand|strength)/.test(name))
    .map(([name, value]) => {
      const nudged = LOGARITHMIC.includes(name) ? value * (1 + NUDGE) : value + NUDGE;
      return [name, (logGain(new AxisModel(layout, { ...values, [name]: nudged })) - here) / NUDGE] as const;
    });
  return {
    gain: fit.spread(Object.fromEntries(slopes)),
    members: layout.members.map(({ thruster: { id } }) => ({
      deadBand: fit.spread({ deadBand: 1, [`deadBand.${id}`]: 1 }),
      strength: fit.spread({ [`strength.${id}`]: 1 }),
    })),
  };
}
