import type { Finding } from './inspection';
import { nameKey } from './names';

/** By their names. Each is empty for any. */
export type Filter = Record<'words' | 'severity' | 'type' | 'part', string>;

const searchable = (text: string) =>
  nameKey(text)
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');

/** Every word must be there, whatever its case and accents. A word that is only digits must be a whole number there. */
export function filtered(findings: readonly Finding[], { words, severity, type, part }: Filter): Finding[] {
  const wanted = searchable(words).split(' ').filter(Boolean);
  const hasWords = ({ number, partName, typeName, grade, note }: Finding) => {
    const text = searchable([partName, typeName, grade.name, note].join(' '));
    const has = (word: string) =>
      /^\d+$/.test(word) ? text.match(/\d+/g)?.includes(word) : text.includes(word);
    return wanted.every(has) || nameKey(number) === wanted.join(' ');
  };
  return findings.filter(
    (finding) =>
      (!severity || finding.grade.name === severity) &&
      (!type || finding.typeName === type) &&
      (!part || finding.partName === part) &&
      (wanted.length === 0 || hasWords(finding)),
  );
}
