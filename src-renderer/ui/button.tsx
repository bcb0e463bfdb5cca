import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface Props extends ComponentProps<'button'> {
  icon?: LucideIcon;
  pressed?: boolean;
  /** The second click of a double click is ignored. A stepper turns this off, and so does a button that stops motion. */
  once?: boolean;
}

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
      onClick={(event) => (once && event.detail > 1) || onClick?.(event)}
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
