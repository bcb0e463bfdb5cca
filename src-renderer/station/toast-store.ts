import { create } from 'zustand';
import type { CommandName, SavedFile } from '@shared/contract/commands';

export interface Toast {
  text: string;
  tone?: 'caution';
  file?: SavedFile;
  /** That file is a folder, of which no copy can be saved. */
  folder?: boolean;
  undo?: () => unknown;
  /** It goes when such a command is next carried out. */
  refuses?: CommandName;
}

const MOST_SHOWN = 3;

export const useToasts = create(() => ({ toasts: [] as Toast[] }));

export function dismissWhere(isOld: (entry: Toast) => boolean): void {
  const { toasts } = useToasts.getState();
  if (toasts.some(isOld)) useToasts.setState({ toasts: toasts.filter((each) => !isOld(each)) });
}

export const dismiss = (gone: Toast): void => dismissWhere((each) => each === gone);

export function toast(entry: Toast): void {
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(({ text }) => text !== entry.text), entry].slice(-MOST_SHOWN),
  }));
  setTimeout(dismiss, (entry.file ?? entry.undo) ? 15_000 : 3000 + 50 * entry.text.length, entry);
}

/** Returns false, as a refused command does. */
export const warn = (text: string): false => (toast({ text, tone: 'caution' }), false);

/** Takes the words of the refusal that has just been shown, for one who has a better place for them. */
export function takeRefusal(): string | undefined {
  const newest = useToasts.getState().toasts.at(-1);
  if (newest?.tone) dismiss(newest);
  return newest?.tone && newest.text;
}

const savedText = (file: SavedFile) => `Saved ${file.slice(file.indexOf('/') + 1)}`;
export const announceFile = (file: SavedFile): void => toast({ text: savedText(file), file });
export const announceFolder = (file: SavedFile): void => toast({ text: savedText(file), file, folder: true });
