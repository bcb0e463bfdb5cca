import { Popover as RadixPopover } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode, RefObject } from 'react';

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

interface BesideProps extends ComponentProps<typeof RadixPopover.Content> {
  anchor: RefObject<HTMLElement | null>;
  onClose?: () => void;
}

/** Hangs from a field. It moves nothing, and leaves the focus where it is. */
export function Beside({ anchor, onClose, ...props }: BesideProps) {
  const keepFocus = (event: Event) => event.preventDefault();
  return (
    <RadixPopover.Root open onOpenChange={onClose}>
      <RadixPopover.Anchor virtualRef={anchor} />
      <RadixPopover.Portal>
        <RadixPopover.Content
          align="start"
          sideOffset={4}
          onOpenAutoFocus={keepFocus}
          onCloseAutoFocus={keepFocus}
          {...props}
        />
      </RadixPopover.Portal>
    </RadixPopover.Root>
  );
}
