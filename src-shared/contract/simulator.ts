import * as z from 'zod';

/** What can be made to go wrong in the simulator, with the words for each switch. */
export const FAULT_LABELS = {
  silence: 'Silent bus',
  corruption: 'Corrupted replies',
  truncation: 'Truncated replies',
  echo: 'Adapter echo',
  delay: 'Slow link',
  windowsLink: 'Windows link',
  leak: 'Leak',
  lowVoltage: 'Low voltage',
  pressureLoss: 'Pressure sensor lost',
  frozenHeading: 'Heading frozen',
  headingJump: 'Heading jumps',
  steel: 'Steel bends the compass',
  frozenDepth: 'Depth frozen',
  compassGlitches: 'Compass glitches often',
  noBottomLock: 'No bottom lock',
  silentInstruments: 'Instruments silent',
  noFixes: 'No position fixes',
  positionJump: 'Acoustic fixes 28 m off',
  noEcho: 'No sonar echo',
  reversedThruster: 'First thruster reversed',
  fouledThruster: 'First thruster fouled',
  deadThruster: 'First thruster dead',
  heavyPayload: 'Heavy payload',
  current: 'Current of 0.5 m/s',
  swell: 'Swell of 0.3 m',
  snag: 'Held fast',
  cameraDropout: 'Camera drops out',
  cameraOverheat: 'Camera overheats',
} as const;

export type Fault = keyof typeof FAULT_LABELS;
export const FAULTS = Object.keys(FAULT_LABELS) as Fault[];
export const faultsSchema = z.array(z.enum(FAULTS)).max(FAULTS.length);
