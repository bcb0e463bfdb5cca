import type { ComponentProps, ElementType } from 'react';
import * as z from 'zod';
import { settingsSchema, type Settings } from '@shared/contract/settings';
import { updateSettings } from '../station/connection';
import { useSettings } from '../station/store';
import { NumberField, Segmented, Select, Switch, TextField } from './fields';

// Fields that edit one setting, named by its path. Its value, its limits and whether it may be empty come from the
// settings' own schema.

type Sections = { [Key in keyof Settings]: Settings[Key] extends object ? Key : never }[keyof Settings];
type Leaves =
  | { [Key in keyof Settings]: [Key, Settings[Key]] }[keyof Settings]
  | {
      [Key in Sections]: {
        [Name in keyof Settings[Key] & string]: [`${Key}.${Name}`, Settings[Key][Name]];
      }[keyof Settings[Key] & string];
    }[Sections];
type PathTo<Value, Leaf = Leaves> = Leaf extends [infer Path extends string, infer Held]
  ? [Held] extends [Value]
    ? Path
    : never
  : never;
type Bound<Field extends ElementType, Value> = { setting: PathTo<Value> } & Omit<
  ComponentProps<Field>,
  'value' | 'checked' | 'min' | 'max' | 'onChange' | 'onCommit'
>;

function useSetting<Value>(path: string): [Value, (value: Value) => Promise<boolean>] {
  const [section, key] = path.split('.') as [keyof Settings, string?];
  const value = useSettings((all) => (key ? (all[section] as Record<string, unknown>)[key] : all[section]));
  return [value as Value, (next) => updateSettings({ [section]: key ? { [key]: next } : next })];
}

function limitsOf(path: string): { min: number; max: number; optional: boolean } {
  const bare = (schema: z.core.$ZodType): z.core.$ZodType =>
    'unwrap' in schema ? bare((schema as z.ZodOptional).unwrap()) : schema;
  const field = path
    .split('.')
    .reduce(
      (schema, key) => (bare(schema) as z.ZodObject).shape[key] as z.ZodType,
      settingsSchema as z.ZodType,
    );
  const { minValue, maxValue } = bare(field) as z.ZodNumber;
  return { min: minValue!, max: maxValue!, optional: field.safeParse(null).success };
}

export function SettingSwitch({ setting, label }: Bound<typeof Switch, boolean>) {
  const [on, set] = useSetting<boolean>(setting);
  return <Switch label={label} checked={on} onChange={set} />;
}

export function SettingChoice(props: Bound<typeof Segmented, string> & { list?: boolean }) {
  const { setting, list, ...rest } = props;
  const [value, set] = useSetting<string>(setting);
  const Field = list ? Select : Segmented;
  return <Field {...rest} value={value} onChange={set} />;
}

export function SettingText({ setting, ...props }: Bound<typeof TextField, string>) {
  const [value, set] = useSetting<string>(setting);
  return <TextField {...props} value={value} onCommit={(text) => set(text.trim())} />;
}

export function SettingNumber({ setting, ...props }: Bound<typeof NumberField, number | null>) {
  const [value, set] = useSetting<number | null>(setting);
  const { optional, ...limits } = limitsOf(setting);
  const clear = optional ? () => set(null) : undefined;
  return <NumberField {...limits} {...props} value={value ?? undefined} onCommit={set} onClear={clear} />;
}
