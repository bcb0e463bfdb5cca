import { useState } from 'react';
import type { BusDevice } from '@shared/contract/maintenance';
import type { FramingName } from '@shared/protocol/framing';
import { act, sends } from '../../station/connection';
import { useArmed } from '../../station/store';
import { toast } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { confirm } from '../../station/question';
import { NumberField, Segmented, TextField } from '../../ui/fields';
import { Notice, Section, Table } from '../../ui/layout';

const FRAMING_NAMES: Record<FramingName, string> = { pro4: 'PRO4', vrcsr: 'Modules' };

function DeviceTools() {
  const [target, setTarget] = useState({ framing: 'pro4' as FramingName, id: 1 });
  const [id, setId] = useState(1);
  const [custom, setCustom] = useState({ hex: '', flags: 0 });
  const [reply, setReply] = useState<string>();
  const warnings = {
    'Set node id': `It will answer as node ${id} from now on. Leadline flies a PRO4 only as node 1.`,
    'Set group id': `It will obey commands to group ${id}. Leadline drives M5 thrusters as group 1.`,
    Send: 'Leadline cannot know what this makes the device do. Keep hands clear.',
    Reboot: 'Settings that have not been stored are lost, and the link drops for a moment.',
  };
  const asking = (verb: keyof typeof warnings, onConfirm: () => unknown) => (
    <Button
      onClick={() => confirm({ title: `${verb}: node ${target.id}?`, text: warnings[verb], verb, onConfirm })}
    >
      {verb}
    </Button>
  );
  const setBusId = (kind: 'node' | 'group') => () =>
    act({ type: 'setBusId', target, kind, id }, () => toast({ text: `The ${kind} id is now ${id}.` }));
  const send = () =>
    act({ type: 'customCommand', target, ...custom }, (packet) =>
      setReply(packet ? `Reply: ${packet.payload}` : 'Sent. There was no reply.'),
    );
  return (
    <Section title="One device">
      <div className="row">
        <Segmented
          label="Framing"
          value={target.framing}
          options={FRAMING_NAMES}
          onChange={(framing) => setTarget({ ...target, framing })}
        />
        <NumberField
          label="Node"
          min={0}
          max={255}
          value={target.id}
          onCommit={(node) => setTarget({ ...target, id: node })}
        />
      </div>
      <div className="row ends">
        <NumberField label="New id" min={0} max={127} value={id} onCommit={setId} />
        {asking('Set node id', setBusId('node'))}
        {asking('Set group id', setBusId('group'))}
      </div>
      <div className="row ends">
        <TextField
          label="Command (hex)"
          placeholder="01 02 03"
          value={custom.hex}
          onCommit={(hex) => setCustom({ ...custom, hex })}
        />
        <NumberField
          label="Reply flags"
          min={0}
          max={127}
          value={custom.flags}
          onCommit={(flags) => setCustom({ ...custom, flags })}
        />
        {asking('Send', send)}
      </div>
      {reply && <Notice>{reply}</Notice>}
      {asking('Reboot', () => act({ type: 'rebootDevice', target }))}
    </Section>
  );
}

export function BusPanel() {
  const [devices, setDevices] = useState<BusDevice[]>();
  if (useArmed()) return <Notice>Disarm to scan the bus or to change a device.</Notice>;
  return (
    <div className="columns">
      <Section title="Scan">
        <Button onClick={sends({ type: 'scanBus' }, setDevices)}>Scan the bus</Button>
        <p className="quiet">It asks every node in both framings, and takes about 15 s.</p>
        {devices?.length === 0 && <Notice caution>Nothing answered. Check the power and the tether.</Notice>}
        {!!devices?.length && (
          <Table
            headers={['Node', 'Framing', 'Device']}
            rows={devices.map(({ id, framing, type }) => [id, FRAMING_NAMES[framing], type])}
          />
        )}
      </Section>
      <DeviceTools />
    </div>
  );
}
