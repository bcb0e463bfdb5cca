import { Switch as RadixSwitch, ToggleGroup } from 'radix-ui';
import { useEffect, useRef, useState, type ComponentProps, type SyntheticEvent } from 'react';
import { parseTyped } from '@shared/display/typed-number';
import { fromShown, toShown, type Unit } from '@shared/display/units';
import { messageOf, UserError } from '@shared/errors';
import { Button } from './button';
import { forgetOnLeaving, giveKeysBack, isLetter, OWN_LIST } from './list-keys';
import { Beside } from './popover';
import { useEntry, type EntryOptions } from './use-entry';

interface TextProps extends EntryOptions, Omit<ComponentProps<'input'>, 'value'> {
  /** The label is for screen readers only. */
  bare?: boolean;
}

export function TextField({ label, value, onCommit, bare, deliberate, steers, whole, ...props }: TextProps) {
  const { draft, refusal, type, leave } = useEntry({ label, value, onCommit, deliberate, steers, whole });
  const input = useRef<HTMLInputElement>(null);
  const confirmed = useRef(false);
  useEffect(() => void (refusal && input.current?.scrollIntoView({ block: 'nearest' })), [refusal]);
  // Leaving the field gives the keys back to the vehicle.
  const go = () => {
    confirmed.current = true;
    input.current?.blur();
    confirmed.current = false;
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
        onChange={({ target }) => type(target.value)}
        aria-invalid={refusal !== undefined && draft !== undefined}
        onBlur={() => leave(confirmed.current)}
        onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && go()}
      />
      {refusal && (
        <Beside anchor={input} role="alert" className="popover refusal" hideWhenDetached>
          {refusal}
        </Beside>
      )}
    </label>
  );
  if (!deliberate || bare) return field;
  return (
    <div className="with-go">
      {field}
      {draft !== undefined && !refusal && (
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
      throw new UserError(`${label} cannot take "${text.slice(0, 30)}". ${messageOf(error)}`);
    }
    if (number >= min && number <= max) return onCommit(number);
    const least = Number.isFinite(min) ? ` of ${show(min)} or more` : '';
    const limits = Number.isFinite(max) ? ` from ${show(min)} to ${show(max)}` : least;
    throw new UserError(
      `${label} takes a number${limits}${unit.symbol && ` ${unit.symbol}`}, not "${text.slice(0, 30)}".`,
    );
  };
  const text = value === undefined || Number.isNaN(value) ? '' : show(value);
  return (
    <TextField
      inputMode="decimal"
      steers
      whole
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

/** Without it the list is the system's own, which takes the keyboard while it is open, and with it the Disarm keys. */
const LISTS_IN_PAGE = CSS.supports('appearance', 'base-select');
const STATUS_BAR_PX = 60;

export function Select<T extends string>({ label, value, options, onChange, bare }: ChoiceProps<T>) {
  const select = useRef<HTMLSelectElement>(null);
  const [open, setOpen] = useState(false);
  // A choice that a letter has made may be only the start of a word.
  const isSpelling = useRef(false);
  const openList = (event: SyntheticEvent) => {
    giveKeysBack(event);
    if (LISTS_IN_PAGE) return;
    event.preventDefault();
    setOpen(true);
  };
  return (
    <label className="field">
      <span className={bare ? 'unseen' : undefined}>{label}</span>
      <select
        ref={select}
        aria-label={label}
        value={value}
        onChange={(event) => {
          if (!isSpelling.current) giveKeysBack(event);
          onChange(event.target.value as T);
        }}
        onMouseDown={openList}
        onKeyDown={(event) => {
          isSpelling.current = isLetter(event);
          if (!isSpelling.current && event.key !== 'Shift') giveKeysBack(event);
          if ((event.altKey || ['Enter', ' ', 'F4'].includes(event.key)) && !event.defaultPrevented)
            openList(event);
        }}
        onKeyUp={() => (isSpelling.current = false)}
        onBlur={forgetOnLeaving}
      >
        {listed(options).map(([option, text, disabled]) => (
          <option key={option} value={option} disabled={disabled}>
            {text}
          </option>
        ))}
      </select>
      {open && (
        <Beside
          anchor={select}
          className={`popover stack ${OWN_LIST}`}
          collisionPadding={{ top: STATUS_BAR_PX }}
          aria-label={label}
          onClose={() => setOpen(false)}
        >
          {listed(options).map(([option, text, disabled]) => (
            <Button
              key={option}
              pressed={option === value}
              disabled={disabled}
              onClick={() => (setOpen(false), onChange(option))}
            >
              {text}
            </Button>
          ))}
        </Beside>
      )}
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
