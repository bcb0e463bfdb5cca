import { clamp, finiteOr } from '../../maths/scalar';
import { commandOf, forceAt } from '../../vehicle/thrust-curve';
import type { LearnedModel } from '../../vehicle/tuning';
import type { Layout } from './layout';
import { PROFILES } from './model';

/** One unknown of the model. Its guess, spread and bounds are of its logarithm where it is `logarithmic`. */
export interface Parameter {
  name: string;
  logarithmic: boolean;
  guess: number;
  spread: number;
  min: number;
  max: number;
}

const plain = (name: string, guess: number, spread: number, min: number, max: number): Parameter => ({
  name,
  logarithmic: false,
  guess: clamp(guess, min, max),
  spread,
  min,
  max,
});

const factor = (name: string, guess: number, spread: number, min: number, max: number): Parameter => ({
  ...plain(name, Math.log(guess), spread, Math.log(min), Math.log(max)),
  logarithmic: true,
});

export const valueOf = ({ logarithmic }: Parameter, coordinate: number): number =>
  logarithmic ? Math.exp(coordinate) : coordinate;

/** The file's thrust curve is the first guess, bent a little towards a real propeller's where it is a straight line. */
function curveGuesses({ members: [first] }: Layout): Parameter[] {
  const { thruster, full } = first!;
  const at = (power: number) => Math.abs(forceAt(thruster.curve, commandOf(thruster.curve, power))) / full;
  const half = clamp(at(0.5), 0.25, 0.8);
  return [
    plain('square', half > 0.55 ? 0 : Math.max(0.4, 4 * (0.5 - half)), 0.35, -0.3, 1),
    factor('steepness', Math.max(1, half / (1 - half)), 0.45, 0.5, 7),
    factor('astern', clamp(at(-1), 0.3, 0.75), 0.25, 0.2, 1.5),
  ];
}

/** Travel makes a hull want to turn broadside. Moments are shares of full thrust, and speeds of top speed. */
function travelGuesses({ members }: Layout): Parameter[] {
  const vectored = members.some(({ sway }) => Math.abs(sway) > 0.05);
  return [
    plain('broach', vectored ? 0.15 : 1, vectored ? 0.2 : 0.5, -0.5, 4),
    plain('tail', vectored ? 0.04 : 0.25, vectored ? 0.05 : 0.15, 0, 2),
    plain('turnDrag', 0.02, 0.03, 0, 0.5),
    factor('surgeTime', 0.2, 0.4, 0.06, 3),
    factor('slipDrag', 0.5, 0.6, 0.02, 5),
    factor('slipQuadraticDrag', 4, 0.6, 0.3, 30),
    plain('slipSpeedDrag', 0.6, 0.5, 0, 6),
    // The compass error with every thruster at full, in the part that follows thrust and the part that follows command.
    plain('swing', 0, 0.06, -0.3, 0.3),
    plain('commandSwing', 0, 0.02, -0.3, 0.3),
  ];
}

export function parametersOf(layout: Layout): Parameter[] {
  const { fullAcceleration, mostAcceleration, damping, quadraticDrag } = PROFILES[layout.dof];
  const each = layout.members.length > 1 ? layout.members : [];
  return [
    factor('fullAcceleration', fullAcceleration, 0.9, fullAcceleration / 200, mostAcceleration),
    factor('damping', damping, 0.7, damping / 30, 2),
    factor('quadraticDrag', quadraticDrag, 0.7, quadraticDrag / 30, 100 * quadraticDrag),
    factor('lag', 0.1, 0.4, 0.015, 0.6),
    plain('delay', 0.03, 0.025, -0.02, 0.25),
    plain('slewTime', 0.4, 0.4, 0.005, 4),
    plain('deadBand', 0.04, 0.035, 0, 0.25),
    ...curveGuesses(layout),
    ...each.flatMap(({ thruster: { id } }) => [
      plain(`deadBand.${id}`, 0, 0.02, -0.12, 0.12),
      plain(`strength.${id}`, 1, layout.dof === 'yaw' ? 0.2 : 0.05, -2, 2),
    ]),
    ...(layout.dof === 'yaw' ? travelGuesses(layout) : []),
  ];
}

/**
 * Moves the guesses towards a stored model, and leaves their spreads as wide as ever. A model that was spoiled, or
 * is of another payload, can then be no worse than a poor guess. Too low a gain is the dangerous error.
 */
export function hinted(parameters: Parameter[], { fullEffort }: Layout, stored: LearnedModel): Parameter[] {
  const hints: Partial<Record<string, number>> = {
    lag: stored.lag,
    delay: stored.delay,
    ...stored.parameters,
    fullAcceleration: stored.gain * fullEffort,
  };
  return parameters.map((parameter) => {
    const { name, logarithmic, guess, spread, min, max } = parameter;
    const hint = hints[name] ?? NaN;
    const [below, above] = name === 'fullAcceleration' ? [0.2, 1.2] : [2, 2];
    const near = clamp(
      finiteOr(logarithmic ? Math.log(hint) : hint, guess),
      guess - below * spread,
      guess + above * spread,
    );
    return { ...parameter, guess: clamp(near, min, max) };
  });
}
