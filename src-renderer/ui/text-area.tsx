import { useEffect, useRef, useState, type ComponentProps } from 'react';
import { useBeforeUnload } from './use-before-unload';

interface Props extends Omit<ComponentProps<'textarea'>, 'value'> {
  label: string;
  value: string;
  /** Called on leaving the field, before a reload, or when it is taken from the screen, if the text has changed. */
  onCommit: (text: string) => unknown;
}

export function TextArea({ label, value, onCommit, ...props }: Props) {
  const [draft, setDraft] = useState<string>();
  const pending = useRef<() => unknown>(undefined);
  const commit = () => {
    pending.current?.();
    pending.current = undefined;
  };
  useEffect(() => commit, []);
  useBeforeUnload(commit);
  return (
    <label className="field">
      <span>{label}</span>
      <textarea
        dir="auto"
        {...props}
        value={draft ?? value}
        onChange={({ target: { value: text } }) => {
          setDraft(text);
          pending.current = text === value ? undefined : () => onCommit(text);
        }}
        onBlur={() => (commit(), setDraft(undefined))}
      />
    </label>
  );
}

/** A list, an item a line. */
export function ListField(props: {
  label: string;
  items: readonly string[];
  onCommit: (items: string[]) => unknown;
}) {
  const { label, items, onCommit } = props;
  const itemsIn = (text: string) =>
    text
      .split('\n')
      .map((item) => item.replace(/\s+/g, ' ').trim())
      .filter(Boolean);
  return (
    <TextArea label={label} rows={8} value={items.join('\n')} onCommit={(text) => onCommit(itemsIn(text))} />
  );
}
