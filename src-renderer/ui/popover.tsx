import { Popover as RadixPopover } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

export const ClosesPopover = ({ children }: { children: ReactElement }) => (
  <RadixPopover.Close asChild>{children}</RadixPopover.Close>
);

/** What is one tap away. Like a dialog, it is never modal. */
export function Popover(props: { label: string; trigger: ReactElement; children: ReactNode }) {
  const { label, trigger, children } = props;
  return (
    <RadixPopover.Root>
      <RadixPopover.Trigger asChild>{trigger}</RadixPopover.Trigger>
      <RadixPopover.Portal>
        <RadixPopover.Content
          className="popover stack"
          aria-label={label}
          sideOffset={10}
          collisionPadding={8}
        >
          {children}
        </RadixPopover.Content>
      </RadixPopover.Portal>
    </RadixPopover.Root>
  );
}
