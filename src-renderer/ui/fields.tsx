import { Switch as RadixSwitch, ToggleGroup } from 'radix-ui';
import { useState, type ComponentProps } from 'react';
import { fromShown, toShown, type Unit } from '@shared/contract/units';
import { toast } from './toast-store';

interface TextProps extends Omit<ComponentProps<'input'>, 'value'> {
  label: string;
  value: string;
  /** Called on Enter or on leaving the field, when the text has changed. */
  onCommit: (text: string) => unknown;
  /** The label is for screen readers only. */
  bare?: boolean;
}

export function TextField({ label, value, onCommit, bare, ...props }: TextProps) {
  const [draft, setDraft] = useState<string>();
  const commit = () => {
    if (draft !== undefined && draft !== value) onCommit(draft);
    setDraft(undefined);
  };
  return (
    <label className="field">
      <span className={bare ? 'unseen' : undefined}>{label}</span>
      <input
        autoComplete="off"
        {...props}
        value={draft ?? value}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={commit}
        // Leaving the field gives the keys back to the vehicle.
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      />
    </label>
  );
}

interface NumberProps extends Omit<TextProps, 'value' | 'onCommit' | 'min' | 'max'> {
  value: number | undefined;
  onCommit: (value: number) => unknown;
  /** With a unit, the value and its limits are in SI. */
  unit?: Unit;
  min?: number;
  max?: number;
}

const PLAIN: Unit = { symbol: '', factor: 1, offset: 0, decimals: 6 };

export function NumberField({
  label,
  value,
  onCommit,
  unit = PLAIN,
  min = -Infinity,
  max = Infinity,
  ...props
}: NumberProps) {
  const show = (number: number) => String(Number(toShown(number, unit).toFixed(unit.decimals)));
  const commit = (text: string) => {
    // A keypad may offer only a decimal comma. Before exactly three digits, it could as well be a thousands mark.
    const typed = text
      .trim()
      .replace('−', '-')
      .replace(/,(?!\d{3}$)/, '.');
    const number = fromShown(typed === '' ? NaN : Number(typed), unit);
    if (Number.isFinite(number) && number >= min && number <= max) return onCommit(number);
    const limits = Number.isFinite(max)
      ? ` from ${show(min)} to ${show(max)}`
      : Number.isFinite(min)
        ? ` of ${show(min)} or more`
        : '';
    toast({ text: `${label} takes a number${limits}, not "${text}".`, tone: 'caution' });
  };
  const text = value === undefined || Number.isNaN(value) ? '' : show(value);
  return (
    <TextField
      inputMode="decimal"
      {...props}
      label={unit.symbol ? `${label} (${unit.symbol})` : label}
      value={text}
      onCommit={commit}
    />
  );
}

interface ChoiceProps<T extends string> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, label: string, disabled?: boolean])[];
  onChange: (value: T) => unknown;
  bare?: boolean;
}

export function Select<T extends string>({ label, value, options, onChange, bare }: ChoiceProps<T>) {
  return (
    <label className="field">
      <span className={bare ? 'unseen' : undefined}>{label}</span>
      <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value as T)}>
        {options.map(([option, text, disabled]) => (
          <option key={option} value={option} disabled={disabled}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Segmented<T extends string>({ label, value, options, onChange, bare }: ChoiceProps<T>) {
  return (
    <div className="field">
      <span className={bare ? 'unseen' : undefined}>{label}</span>
      <ToggleGroup.Root
        type="single"
        className="segmented"
        aria-label={label}
        value={value}
        onValueChange={(next) => next && onChange(next as T)}
      >
        {options.map(([option, text, disabled]) => (
          <ToggleGroup.Item key={option} value={option} className="button" disabled={disabled}>
            {text}
          </ToggleGroup.Item>
        ))}
      </ToggleGroup.Root>
    </div>
  );
}

export function Switch({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange: (on: boolean) => unknown;
}) {
  return (
    <label className="switch">
      {label}
      <RadixSwitch.Root checked={checked} onCheckedChange={onChange} aria-label={label}>
        <RadixSwitch.Thumb />
      </RadixSwitch.Root>
    </label>
  );
}
