import type { PressBinding, StickBinding } from '@shared/contract/pad-profile';

const BUTTONS = [
  'A',
  'B',
  'X',
  'Y',
  'LB',
  'RB',
  'LT',
  'RT',
  'Back',
  'Start',
  'Left stick press',
  'Right stick press',
  'Pad up',
  'Pad down',
  'Pad left',
  'Pad right',
];
const AXES = ['Left stick ↔', 'Left stick ↕', 'Right stick ↔', 'Right stick ↕'];
const KEYS: Record<string, string> = {
  Equal: '=',
  Minus: '−',
  Period: '.',
  Comma: ',',
  BracketLeft: '[',
  BracketRight: ']',
  Space: 'Space or Esc',
};

const shifted = (shift: boolean, name: string) => (shift ? `Shift + ${name}` : name);

export function keyName(key: string | undefined): string {
  if (key === undefined) return '–';
  const code = key.replace('Shift+', '');
  return shifted(code !== key, KEYS[code] ?? code.replace(/^(Key|Digit)/, ''));
}

/** Only a standard gamepad's controls have names. */
export function pressName(binding: PressBinding | undefined, standard: boolean): string {
  if (!binding) return '–';
  const { source, index, shift } = binding;
  return shifted(
    shift,
    source === 'button'
      ? (standard && BUTTONS[index]) || `Button ${index}`
      : `Axis ${index} ${source === 'axis+' ? '+' : '−'}`,
  );
}

export const stickName = (binding: StickBinding | undefined, standard: boolean): string =>
  binding ? shifted(binding.shift, (standard && AXES[binding.axis]) || `Axis ${binding.axis}`) : '–';
