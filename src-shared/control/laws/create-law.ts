import type { LawName, LoopSpec } from '../../vehicle/vehicle';
import type { Learner } from '../learn/learner';
import { AdaptiveLaw } from './adaptive-law';
import { CascadeLaw } from './cascade-law';
import { DaiLaw } from './dai-law';
import { IstrLaw } from './istr-law';
import type { Law } from './law';
import { PidLaw } from './pid-law';

const FACTORIES: Record<LawName, (spec: LoopSpec, learner?: Learner) => Law> = {
  pid: ({ gains }) => new PidLaw(gains),
  cascade: ({ outer, inner }) => new CascadeLaw(outer, inner),
  adaptive: ({ gains }, learner) => (learner ? new AdaptiveLaw(learner) : new PidLaw(gains)),
  dai: () => new DaiLaw(true),
  dai_open: () => new DaiLaw(false),
  istr: () => new IstrLaw(),
  // The vehicle closes this loop. The console sends it the trajectory, and no effort.
  onboard: () => ({ terms: { p: NaN, i: 0, d: NaN }, update: () => 0 }),
};

export const createLaw = (spec: LoopSpec, learner?: Learner): Law => FACTORIES[spec.law](spec, learner);
