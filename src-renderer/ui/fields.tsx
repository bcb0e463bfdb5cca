import { Switch as RadixSwitch, ToggleGroup } from 'radix-ui';
import { useRef, useState, type ComponentProps } from 'react';
import { parseTyped } from '@shared/display/typed-number';
import { fromShown, toShown, type Unit } from '@shared/display/units';
import { messageOf } from '@shared/errors';
import { toast, warn } from '../station/toast-store';
import { Button } from './button';

interface TextProps extends Omit<ComponentProps<'input'>, 'value'> {
  label: string;
  value: string;
  /** Called on Enter or on leaving the field, when the text has changed. */
  onCommit: (text: string) => unknown;
  /** The label is for screen readers only. */
  bare?: boolean;
  /** For what moves the vehicle: only Enter or the Go button commits, and leaving the field drops the text. */
  deliberate?: boolean;
}

export function TextField({ label, value, onCommit, bare, deliberate, ...props }: TextProps) {
  const [draft, setDraft] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  const confirmed = useRef(false);
  const leave = () => {
    if (draft !== undefined && (deliberate ? confirmed.current : draft !== value)) onCommit(draft);
    else if (draft !== undefined && draft !== value)
      toast({ text: `${label} was not changed. Press Enter to set it.` });
    confirmed.current = false;
    setDraft(undefined);
  };
  // Leaving the field gives the keys back to the vehicle.
  const go = () => {
    confirmed.current = true;
    input.current?.blur();
  };
  const field = (
    <label className="field">
      <span className={bare ? 'unseen' : undefined}>{label}</span>
      <input
        autoComplete="off"
        enterKeyHint={deliberate ? 'go' : undefined}
        {...props}
        ref={input}
        value={draft ?? value}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={leave}
        onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && go()}
      />
    </label>
  );
  if (!deliberate || bare) return field;
  return (
    <div className="with-go">
      {field}
      {draft !== undefined && (
        // The field keeps the focus until the click, or its text would be dropped first.
        <Button
          className="primary"
          tabIndex={-1}
          onMouseDown={(event) => event.preventDefault()}
          onClick={go}
        >
          Go
        </Button>
      )}
    </div>
  );
}

interface NumberProps extends Omit<TextProps, 'value' | 'onCommit' | 'min' | 'max'> {
  value: number | undefined;
  onCommit: (value: number) => unknown;
  /** For a field that may be left empty. */
  onClear?: () => unknown;
  /** With a unit, the value and its limits are in SI. */
  unit?: Unit;
  min?: number;
  max?: number;
}

const PLAIN: Unit = { symbol: '', factor: 1, offset: 0, decimals: 6 };

export function NumberField(props: NumberProps) {
  const { label, value, onCommit, onClear, unit = PLAIN, min = -Infinity, max = Infinity, ...rest } = props;
  const show = (number: number) => String(Number(toShown(number, unit).toFixed(unit.decimals)));
  const commit = (text: string) => {
    if (onClear && text.trim() === '') return onClear();
    let number;
    try {
      number = fromShown(parseTyped(text, { unit: unit.symbol || /\(([^)]+)\)$/.exec(label)?.[1] }), unit);
    } catch (error) {
      return warn(`${label} cannot take "${text.slice(0, 30)}". ${messageOf(error)}`);
    }
    if (number >= min && number <= max) return onCommit(number);
    const limits = Number.isFinite(max)
      ? ` from ${show(min)} to ${show(max)}`
      : Number.isFinite(min)
        ? ` of ${show(min)} or more`
        : '';
    warn(`${label} takes a number${limits}, not "${text}".`);
  };
  const text = value === undefined || Number.isNaN(value) ? '' : show(value);
  return (
    <TextField
      inputMode="decimal"
      {...rest}
      label={unit.symbol ? `${label} (${unit.symbol})` : label}
      value={text}
      onCommit={commit}
    />
  );
}

type Choice<T> = readonly [value: T, label: string, disabled?: boolean];
const listed = <T extends string>(options: ChoiceProps<T>['options']) =>
  (Array.isArray(options) ? options : Object.entries(options)).map(
    (each) => (typeof each === 'string' ? [each, each] : each) as Choice<T>,
  );

interface ChoiceProps<T extends string> {
  label: string;
  value: T;
  /** A value that is listed alone is its own label. */
  options: readonly (T | Choice<T>)[] | Record<T, string>;
  onChange: (value: T) => unknown;
  bare?: boolean;
}

export function Select<T extends string>({ label, value, options, onChange, bare }: ChoiceProps<T>) {
  return (
    <label className="field">
      <span className={bare ? 'unseen' : undefined}>{label}</span>
      <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value as T)}>
        {listed(options).map(([option, text, disabled]) => (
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
        {listed(options).map(([option, text, disabled]) => (
          <ToggleGroup.Item key={option} value={option} className="button" disabled={disabled}>
            {text}
          </ToggleGroup.Item>
        ))}
      </ToggleGroup.Root>
    </div>
  );
}

export function Switch(props: { label: string; checked: boolean; onChange: (on: boolean) => unknown }) {
  const { label, checked, onChange } = props;
  return (
    <label className="switch">
      {label}
      <RadixSwitch.Root checked={checked} onCheckedChange={onChange} aria-label={label}>
        <RadixSwitch.Thumb />
      </RadixSwitch.Root>
    </label>
  );
}

/** Those of `all` that are on once `one` has been switched, in the order of `all`. */
export const toggled = <T,>(all: readonly T[], before: readonly T[], one: T, on: boolean): T[] =>
  all.filter((each) => (each === one ? on : before.includes(each)));
