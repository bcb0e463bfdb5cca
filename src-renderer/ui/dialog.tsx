import { X } from 'lucide-react';
import { Dialog as RadixDialog } from 'radix-ui';
import type { ReactNode } from 'react';
import { Button } from './button';

/** Never modal: the status bar and its Disarm button stay within reach. */
export function Dialog(props: { title: string; broad?: boolean; onClose: () => void; children: ReactNode }) {
  const { title, broad, onClose, children } = props;
  return (
    <RadixDialog.Root open modal={false} onOpenChange={onClose}>
      <RadixDialog.Portal>
        <RadixDialog.Content className={broad ? 'dialog broad' : 'dialog'} aria-describedby={undefined}>
          <div className="row tight">
            <RadixDialog.Title className="grow">{title}</RadixDialog.Title>
            <Button icon={X} aria-label="Close" onClick={onClose} />
          </div>
          {children}
        </RadixDialog.Content>
      </RadixDialog.Portal>
    </RadixDialog.Root>
  );
}
