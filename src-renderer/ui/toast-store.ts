import { create } from 'zustand';
import type { SavedFile } from '@shared/contract/commands';

export interface Toast {
  text: string;
  tone?: 'caution';
  file?: SavedFile;
}

const MOST_SHOWN = 3;

export const useToasts = create(() => ({ toasts: [] as Toast[] }));

export const dismiss = (gone: Toast): void =>
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each !== gone) }));

export function toast(entry: Toast): void {
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(({ text }) => text !== entry.text), entry].slice(-MOST_SHOWN),
  }));
  setTimeout(dismiss, entry.file ? 15_000 : 3000 + 50 * entry.text.length, entry);
}

export const announceFile = (file: SavedFile): void =>
  toast({ text: `Saved ${file.slice(file.indexOf('/') + 1)}`, file });
