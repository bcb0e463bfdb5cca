import { useStation } from '../station/store';
import { dismissWhere } from '../station/toast-store';
import { useView } from '../station/view';

/** A message goes as soon as what it spoke of has passed. One that offers a file stays for its time. */
export function clearOldMessages(): void {
  useView.subscribe(({ page }, before) => page !== before.page && dismissWhere(({ file }) => !file));
  useStation.subscribe(({ flight, connection }, before) => {
    if (connection?.label !== before.connection?.label || (flight?.armed && !before.flight?.armed))
      dismissWhere(({ tone }) => tone === 'caution');
  });
}
