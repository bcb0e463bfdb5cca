import type { Control, PressBinding, StickBinding } from '@shared/contract/pad-profile';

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
  PageUp: 'Page Up',
  PageDown: 'Page Down',
  Equal: '=',
  Minus: '−',
  Period: '.',
  Comma: ',',
  BracketLeft: '[',
  BracketRight: ']',
  Space: 'Space or Esc',
};

const HAT_WAYS = { hatUp: 'up', hatRight: 'right', hatDown: 'down', hatLeft: 'left' };

/** What is printed on each key, by its code. Keys act by their place, which is the same on every keyboard. */
export type KeyCaps = Pick<Map<string, string>, 'get'>;

/** Not every browser can tell, and the US caps are then shown. */
export async function readKeyCaps(): Promise<KeyCaps | undefined> {
  const { keyboard } = navigator as { keyboard?: { getLayoutMap(): Promise<KeyCaps> } };
  return keyboard?.getLayoutMap().catch(() => undefined);
}

const shifted = (shift: boolean, name: string) => (shift ? `Shift + ${name}` : name);

export function keyName(key: string | undefined, caps?: KeyCaps): string {
  if (key === undefined) return '–';
  const code = key.replace('Shift+', '');
  const cap = caps?.get(code)?.trim().replace('-', '−');
  // The capital of ß is two letters.
  const printed = cap && (cap.toUpperCase().length === cap.length ? cap.toUpperCase() : cap);
  return shifted(code !== key, (printed || KEYS[code]) ?? code.replace(/^(Key|Digit)/, ''));
}

/** Only a standard gamepad's controls have names. */
function controlName({ source, index }: Control, standard: boolean): string {
  if (source === 'button') return (standard && BUTTONS[index]) || `Button ${index}`;
  if (source === 'axis+' || source === 'axis-') return `Axis ${index} ${source === 'axis+' ? '+' : '−'}`;
  return `Hat ${HAT_WAYS[source]}`;
}

export const pressName = (binding: PressBinding | undefined, standard: boolean): string =>
  binding ? shifted(binding.shift, controlName(binding, standard)) : '–';

export function stickName(binding: StickBinding | undefined, standard: boolean): string {
  if (!binding) return '–';
  return shifted(
    binding.shift,
    'axis' in binding
      ? (standard && AXES[binding.axis]) || `Axis ${binding.axis}`
      : [binding.negative, binding.positive].map((each) => controlName(each, standard)).join(' and '),
  );
}

/** Without the vendor and product numbers that browsers append. */
export const padName = (id: string): string => id.replace(/\s*\(.*/, '') || 'Gamepad';

const MOST_LETTERS = 26;
/** Words that tell one controller from no other, those that say least first. */
const FILLERS = [
  /\b(?:inc|co|ltd|corp|corporation|technology|interactive|entertainment|computer)\b[.,]*/gi,
  /\b(?:usb|hid|wireless|wired|bluetooth|generic|for windows)\b/gi,
  /\b(?:controller|gamepad|joystick)\b/gi,
];

/** A name for the status bar: without its fillers, and then without its first words, since the model comes last. */
export function shortened(name: string): string {
  let short = name.trim();
  for (const filler of FILLERS)
    if (short.length > MOST_LETTERS) short = short.replace(filler, '').replace(/\s+/g, ' ').trim() || short;
  while (short.length > MOST_LETTERS && short.includes(' ')) short = short.slice(short.indexOf(' ') + 1);
  return short.replace(/(\S{11})\S{3,}/g, '$1…');
}
