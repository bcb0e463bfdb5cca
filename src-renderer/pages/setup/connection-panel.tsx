import { RefreshCw, Search } from 'lucide-react';
import { useState } from 'react';
import { serialAddress, splitSerialAddress } from '@shared/contract/serial-address';
import { HIDDEN_CREDENTIALS } from '@shared/contract/settings';
import { act, updateSettings } from '../../station/connection';
import { useFlight, useSettings, useStation } from '../../station/store';
import { takeRefusal, toast } from '../../station/toast-store';
import { useRequest } from '../../station/use-request';
import { Button } from '../../ui/button';
import { Switch, TextField } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';

const MOST_PORTS = 6;

export function ConnectionSection() {
  const { kind, port: saved } = useSettings(({ connection }) => connection);
  const { label, problem } = useStation((state) => state.connection);
  const link = useFlight((flight) => flight.link);
  const serialNumber = useFlight(({ identity }) => identity.configuration?.serialNumber);
  const [port, setPort] = useState(splitSerialAddress(saved).path);
  const [rts, setRts] = useState(splitSerialAddress(saved).rts);
  const [refusal, setRefusal] = useState<{ port: string; text?: string }>();
  const isSerial = !port.includes('://');
  const [revision, setRevision] = useState(0);
  const { result: ports = [], error } = useRequest({ type: 'listPorts' }, revision);
  const search = () =>
    act({ type: 'searchPorts' }, ([found]) => {
      if (found) setPort(found);
      toast({
        text: found
          ? `A PRO4 answers on ${found}.`
          : 'No PRO4 answered on any port. Check its power and the adapter.',
      });
    });
  const typed = !port.includes(HIDDEN_CREDENTIALS) && {
    port: serialAddress(port, rts && isSerial && port !== ''),
  };
  const connect = async () => {
    const taken = await updateSettings({ connection: { kind: 'vehicle', ...typed } });
    setRefusal({ port, text: taken ? undefined : takeRefusal() });
  };
  const status =
    label === undefined
      ? 'Not connected.'
      : link === 'live'
        ? `Connected to ${label}${serialNumber ? `: vehicle ${serialNumber}` : ''}.`
        : (problem ?? `Connecting to ${label}…`);

  return (
    <Section title="Vehicle link">
      <Notice caution={link !== 'live' && problem !== undefined}>{status}</Notice>
      <div className="row ends">
        <TextField
          label="Port"
          placeholder="COM3, /dev/ttyUSB0 or tcp://host:port"
          value={port}
          onCommit={(text) => setPort(text.trim())}
        />
        <Button className="primary" onClick={() => void connect()}>
          Connect
        </Button>
      </div>
      {refusal?.text && refusal.port === port && <Notice caution>{refusal.text}</Notice>}
      <div className="row">
        {ports.slice(0, MOST_PORTS).map(({ path, description }) => (
          <Button key={path} pressed={path === port} onClick={() => setPort(path)}>
            {path} {description}
          </Button>
        ))}
        {ports.length === 0 && (
          <p className="grow quiet">{error ?? 'No serial ports found. Plug in the adapter.'}</p>
        )}
      </div>
      {isSerial && <Switch label="Raise RTS, for some RS-485 adapters" checked={rts} onChange={setRts} />}
      <div className="row">
        <Button icon={RefreshCw} className="grow" onClick={() => setRevision(revision + 1)}>
          List ports
        </Button>
        <Button icon={Search} className="grow" onClick={() => void search()}>
          Search for a PRO4
        </Button>
      </div>
      <p className="quiet">
        Searching opens each port for a moment, which may disturb a sonar or GPS. For a ROS vehicle, give
        rosbridge's address: ws://host:9090.
      </p>
      <div className="row">
        <Button
          className="grow"
          pressed={kind === 'simulator'}
          onClick={() => void updateSettings({ connection: { kind: 'simulator' } })}
        >
          Use the simulator
        </Button>
        <Button
          className="grow"
          disabled={kind === 'none'}
          onClick={() => void updateSettings({ connection: { kind: 'none' } })}
        >
          Disconnect
        </Button>
      </div>
    </Section>
  );
}
