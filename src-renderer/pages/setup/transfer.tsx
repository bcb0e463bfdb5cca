import { useState } from 'react';
import { MAX_UPLOAD_BYTES } from '@shared/contract/commands';
import { act, sends } from '../../station/connection';
import { useArmed } from '../../station/store';
import { announceFile, toast, warn } from '../../station/toast-store';
import { Button, FileButton } from '../../ui/button';
import { confirm } from '../../station/question';
import { Switch } from '../../ui/fields';

export function ImportSetup() {
  const load = async (file: File) => {
    if (file.size > MAX_UPLOAD_BYTES) return warn(`${file.name} is too large to be a set-up file.`);
    await act({ type: 'importSetup', bytes: new Uint8Array(await file.arrayBuffer()) }, () =>
      toast({ text: 'The set-up has been imported.' }),
    );
  };
  const armed = useArmed();
  const ask = ([file]: File[]) =>
    confirm({
      title: 'Import this set-up?',
      text: `${file!.name} replaces the settings here, and Leadline connects to the equipment that it names.`,
      verb: 'Import',
      onConfirm: () => load(file!),
    });
  return (
    <FileButton disabled={armed} accept=".json" onFiles={ask}>
      Import a set-up…
    </FileButton>
  );
}

export function ExportSetup() {
  // Not remembered: each file with passwords is asked for anew.
  const [passwords, setPasswords] = useState(false);
  return (
    <>
      <Button onClick={sends({ type: 'exportSetup', passwords }, announceFile)}>Export this set-up</Button>
      <Switch label="With passwords and whole camera addresses" checked={passwords} onChange={setPasswords} />
    </>
  );
}
