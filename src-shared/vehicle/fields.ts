import * as z from 'zod';

const shown = (input: unknown) =>
  input === undefined || input === null
    ? 'nothing'
    : typeof input === 'number'
      ? String(input)
      : JSON.stringify(input).slice(0, 40);

export const expected = (what: string) => ({
  error: ({ input }: { input: unknown }) => `expected ${what}, found ${shown(input)}`,
});

const LARGEST = 1e9;

export const number = z
  .number({
    error: ({ input }) =>
      typeof input === 'string' && /^[-+]?\d+,\d+$/.test(input)
        ? `expected a number, found "${input}" with a decimal comma; write ${input.replace(',', '.')}`
        : `expected a finite number, found ${shown(input)}`,
  })
  .refine((value) => Math.abs(value) <= LARGEST, expected(`a number within ±${LARGEST.toExponential()}`));

export const between = (min: number, max: number) =>
  number.refine((value) => value >= min && value <= max, expected(`a number from ${min} to ${max}`));
export const whole = (min: number, max: number) =>
  between(min, max).refine(Number.isInteger, expected('a whole number'));
export const positive = number.refine((value) => value > 0, expected('a number above zero'));
export const nonNegative = number.refine((value) => value >= 0, expected('zero or more'));

export const text = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : value),
  z.string(expected('text')),
);

/** ROS reads YAML 1.1, where yes, no, on and off are booleans. */
export const looseBoolean = (value: unknown): unknown =>
  typeof value === 'string' && /^(yes|no|on|off)$/i.test(value) ? /^(yes|on)$/i.test(value) : value;
export const flag = z.preprocess(looseBoolean, z.boolean(expected('true or false')));

export const choice = <const T extends readonly string[]>(options: T) =>
  z.enum(options, expected(options.join(' or ')));

export const list = <T extends z.ZodType>(item: T, min: number, max: number, what = 'numbers') =>
  z.array(item, expected(`a list of ${what}`)).refine((items) => items.length >= min && items.length <= max, {
    error: ({ input }) =>
      `expected ${min === max ? min : `${min} to ${max}`} ${what}, found ${(input as unknown[]).length}`,
  });

export const vector = (length: number, item = number) => list(item, length, length);

export const range = list(number, 2, 2, 'numbers, [min, max]')
  .refine(([min, max]) => !(min! > max!), 'expected [min, max], found them the wrong way round')
  .transform(([min, max]) => ({ min: min!, max: max! }));

export const section = <T extends z.ZodRawShape>(shape: T) =>
  z.object(shape, expected(`keys such as ${Object.keys(shape).slice(0, 3).join(', ')}`));

/** An empty key, as is left when every entry is commented out, counts as no entries. */
export const named = <T extends z.ZodType>(item: T) =>
  z.preprocess((value) => value ?? {}, z.record(z.string(), item, expected('a set of named entries')));

/** A refinement for two keys that bound something. */
export const ordered = <K extends string>(low: K, high: K) =>
  z.superRefine<Partial<Record<K, number>>>((entry, context) => {
    if ((entry[low] ?? -Infinity) <= (entry[high] ?? Infinity)) return;
    const message = `expected ${low} to be at most ${high}, found ${entry[low]} and ${entry[high]}: they are the wrong way round`;
    context.addIssue({ code: 'custom', path: [low], message });
  });
