import { memo, useEffect, useState } from 'react';
import { toHex } from '@shared/bytes';
import type { ChannelName } from '@shared/contract/channels';
import { PRO4_REGISTERS } from '@shared/protocol/pro4-registers';
import type { Register } from '@shared/protocol/register';
import { LivePlot } from '../../plots/live-plot';
import { act } from '../../station/connection';
import { Feed, FeedContext } from '../../station/feed';
import { toast } from '../../station/toast-store';
import { useRequest } from '../../station/use-request';
import { NumberField, Segmented, Switch } from '../../ui/fields';
import { Notice } from '../../ui/layout';

const POLL_MS = 200;
const GROUPS: Record<string, (entry: Register) => boolean> = {
  'Hold gains': ({ name }) => name.includes('Gain'),
  Thrusters: ({ address }) => address >= 0x14 && address < 0x26,
  'Power manager': ({ address }) => address >= 0x46 && address < 0x5a,
  All: () => true,
};
const TERMS = ['P', 'I', 'D', 'Output'] as const;
const TERM_CHANNELS: ChannelName[] = [
  'time',
  ...(['heading', 'depth'] as const).flatMap((hold) => TERMS.map((term) => `${hold}Term${term}` as const)),
];

const Row = memo(function Row(props: { entry: Register; value?: number; unlocked: boolean }) {
  const { entry, value, unlocked } = props;
  const { name, address, label, unit, min, max, access } = entry;
  const write = (typed: number) =>
    act({ type: 'writeRegisters', values: { [name]: typed } }, () =>
      toast({ text: `${label} written and read back.` }),
    );
  return (
    <tr>
      <td className="quiet">0x{toHex([address]).toUpperCase()}</td>
      <th scope="row">{label}</th>
      <td className="value">
        {unlocked && access === 'stored' ? (
          <NumberField bare label={label} min={min} max={max} value={value} onCommit={write} />
        ) : (
          (value ?? '–')
        )}
      </td>
      <td>{unit}</td>
      <td className="quiet">
        {min} to {max}
      </td>
    </tr>
  );
});

export function RegistersPanel() {
  const { result: values, error } = useRequest({ type: 'readRegisters' }, 0, POLL_MS);
  const [unlocked, setUnlocked] = useState(false);
  const [group, setGroup] = useState('Hold gains');
  const [terms] = useState(() => {
    const feed = new Feed();
    feed.describe(TERM_CHANNELS.map((name) => ({ name, label: name, quantity: 'number', group: '' })));
    return feed;
  });
  useEffect(() => {
    const row =
      values && Float64Array.from(TERM_CHANNELS, (name) => values[name] ?? performance.now() / 1000);
    if (row) terms.append(new Uint8Array(row.buffer));
  }, [terms, values]);

  return (
    <>
      <div className="row">
        <Segmented bare label="Registers" value={group} options={Object.keys(GROUPS)} onChange={setGroup} />
        <Switch label="Unlock editing" checked={unlocked} onChange={setUnlocked} />
      </div>
      {error && <Notice caution>{error}</Notice>}
      {unlocked && (
        <Notice>Edits act at once, and are lost at power-off until you store them under Backups.</Notice>
      )}
      {group === 'Hold gains' && (
        <FeedContext value={terms}>
          <div className="plot-grid low">
            {(['heading', 'depth'] as const).map((hold) => (
              <LivePlot
                key={hold}
                title={`Own ${hold} hold`}
                quantity="number"
                span={40}
                series={TERMS.map((term) => ({ channel: `${hold}Term${term}`, label: term }))}
              />
            ))}
          </div>
        </FeedContext>
      )}
      <table className="registers">
        <thead>
          <tr>
            {['Address', 'Register', 'Value', 'Unit', 'Range'].map((header) => (
              <th key={header}>{header}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {PRO4_REGISTERS.filter(GROUPS[group]!).map((entry) => (
            <Row key={entry.name} entry={entry} value={values?.[entry.name]} unlocked={unlocked} />
          ))}
        </tbody>
      </table>
    </>
  );
}
