import { MAX_UPLOAD_BYTES } from '@shared/contract/commands';
import { act, sends } from '../../station/connection';
import { useArmed } from '../../station/store';
import { announceFile, toast, warn } from '../../station/toast-store';
import { Button, FileButton } from '../../ui/button';
import { confirm } from '../../ui/confirm';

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

export const ExportSetup = () => (
  <Button onClick={sends({ type: 'exportSetup' }, announceFile)}>Export this set-up</Button>
);
