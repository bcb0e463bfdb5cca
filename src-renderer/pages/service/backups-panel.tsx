import { useState } from 'react';
import type { BackupEntry } from '@shared/contract/maintenance';
import { PRO4_REGISTERS } from '@shared/protocol/pro4-registers';
import { act, sends } from '../../station/connection';
import { useArmed, useFlight } from '../../station/store';
import { toast } from '../../station/toast-store';
import { useRequest } from '../../station/use-request';
import { Button } from '../../ui/button';
import { confirm } from '../../station/question';
import { Notice, Table } from '../../ui/layout';
import { formatDate } from '../../ui/readout';

function Comparison({ backup, revision }: { backup: BackupEntry; revision: number }) {
  const { result: present, error } = useRequest({ type: 'readRegisters' }, revision);
  if (!present) return <Notice caution={error !== undefined}>{error ?? 'Reading the vehicle…'}</Notice>;
  const rows = PRO4_REGISTERS.filter(
    ({ name }) => name in backup.values && backup.values[name] !== present[name],
  ).map(({ name, label }) => [label, backup.values[name], present[name]]);
  return rows.length > 0 ? (
    <Table headers={['Register', 'In the backup', 'On the vehicle']} rows={rows} />
  ) : (
    <Notice>The vehicle is the same as this backup.</Notice>
  );
}

export function BackupsPanel() {
  const [revision, setRevision] = useState(0);
  const [compared, setCompared] = useState<string>();
  const backups = useRequest({ type: 'listBackups' }, revision).result ?? [];
  const serialNumber = useFlight(({ identity }) => identity.configuration?.serialNumber);
  const armed = useArmed();
  const done = (text: string) => () => (toast({ text }), setRevision((count) => count + 1));
  const store = () =>
    confirm({
      title: 'Store to the vehicle?',
      text: 'The present values become those that it starts with. Leadline backs them up first.',
      verb: 'Store',
      onConfirm: () => act({ type: 'storeRegisters' }, done('Stored on the vehicle.')),
    });
  const restore = ({ name, serialNumber: from }: BackupEntry) => {
    const fromAnotherVehicle = from !== serialNumber;
    confirm({
      title: fromAnotherVehicle ? 'Restore from another vehicle?' : 'Restore this backup?',
      text: `${fromAnotherVehicle ? `This backup is of ${from}, and the vehicle connected is ${serialNumber ?? 'unknown'}. ` : ''}The present values are backed up, and those that differ are written. Store afterwards to keep them.`,
      verb: 'Restore',
      onConfirm: () =>
        act({ type: 'restoreBackup', name, fromAnotherVehicle }, done('Restored, and read back.')),
    });
  };
  return (
    <>
      <div className="row">
        <Button disabled={armed} onClick={sends({ type: 'backUpRegisters' }, done('Backed up.'))}>
          Back up now
        </Button>
        <Button disabled={armed} onClick={store}>
          Store to the vehicle
        </Button>
        {armed && <span className="quiet">Disarm first.</span>}
      </div>
      {backups.length === 0 && <Notice>No backups yet. Make one before you change any register.</Notice>}
      {backups.map((backup) => (
        <div className="card stack" key={backup.name}>
          <div className="row tight">
            <span className="grow">
              {backup.problem ?? `${formatDate(backup.savedAt)}, vehicle ${backup.serialNumber}`}
            </span>
            <Button
              disabled={!!backup.problem}
              pressed={compared === backup.name}
              onClick={() => setCompared(compared === backup.name ? undefined : backup.name)}
            >
              Compare
            </Button>
            <Button disabled={armed || !!backup.problem} onClick={() => restore(backup)}>
              Restore
            </Button>
          </div>
          {compared === backup.name && <Comparison backup={backup} revision={revision} />}
        </div>
      ))}
    </>
  );
}
