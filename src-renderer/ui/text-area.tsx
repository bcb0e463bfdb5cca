import { useEffect, useRef, useState, type ComponentProps } from 'react';
import { useBeforeUnload } from './use-before-unload';

const PAUSE_MS = 1500;

interface Props extends Omit<ComponentProps<'textarea'>, 'value'> {
  label: string;
  value: string;
  /** Half of it is worse than none, so it is not committed in a pause. */
  whole?: boolean;
  /** Called in a pause, on leaving the field, before a reload, or when it goes, if the text has changed. */
  onCommit: (text: string) => unknown;
}

export function TextArea({ label, value, whole, onCommit, ...props }: Props) {
  const [draft, setDraft] = useState<string>();
  const pending = useRef<() => unknown>(undefined);
  const commit = () => {
    pending.current?.();
    pending.current = undefined;
  };
  useEffect(() => commit, []);
  useBeforeUnload(commit);
  useEffect(() => {
    const timer = whole ? undefined : setTimeout(commit, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft, whole]);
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
    <TextArea
      whole
      label={label}
      rows={8}
      value={items.join('\n')}
      onCommit={(text) => onCommit(itemsIn(text))}
    />
  );
}
