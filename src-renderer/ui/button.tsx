import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface Props extends ComponentProps<'button'> {
  icon?: LucideIcon;
  pressed?: boolean;
  /** The second click of a double click is ignored. A stepper turns this off, and so does a button that stops motion. */
  once?: boolean;
}

const FINGER_PX = 48;
let lastClick = { x: 0, y: 0, isRepeat: false };
// A browser counts taps and clicks apart, so its count alone would miss a press elsewhere between two taps.
addEventListener(
  'click',
  ({ x, y, detail }) =>
    (lastClick = { x, y, isRepeat: detail > 1 && Math.hypot(x - lastClick.x, y - lastClick.y) < FINGER_PX }),
  true,
);

export function Button({
  icon: Icon,
  pressed,
  once = true,
  className = '',
  onClick,
  children,
  ...props
}: Props) {
  return (
    <button
      type="button"
      className={`button ${className}`}
      aria-pressed={pressed}
      onClick={(event) => (once && lastClick.isRepeat) || onClick?.(event)}
      {...props}
    >
      {Icon && <Icon size={18} aria-hidden />}
      {children}
    </button>
  );
}

interface FileButtonProps {
  accept?: string;
  multiple?: boolean;
  disabled?: boolean;
  onFiles: (files: File[]) => unknown;
  children: ReactNode;
}

export function FileButton({ onFiles, children, disabled, ...props }: FileButtonProps) {
  return (
    <>
      <Button
        disabled={disabled}
        onClick={({ currentTarget }) => (currentTarget.nextElementSibling as HTMLInputElement).click()}
      >
        {children}
      </Button>
      <input
        type="file"
        hidden
        {...props}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // So that choosing the same file again, once it has been mended, counts as a change.
          currentTarget.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}
