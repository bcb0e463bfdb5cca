import { closest, distance } from 'fastest-levenshtein';
import { UserError } from '../errors';

export type Path = readonly (string | number)[];

export interface Place {
  file: string;
  line: number;
}

export const describeAt = ({ file, line }: Place, key: string, message: string): string =>
  `${file}:${line}: ${key && `${key}: `}${message}`;

const MOST_SHOWN = 10;

export class VehicleFileError extends UserError {
  constructor(readonly problems: string[]) {
    const more = problems.length - MOST_SHOWN;
    super([...problems.slice(0, MOST_SHOWN), ...(more > 0 ? [`and ${more} more`] : [])].join('\n'));
  }
}

/** The candidate that `word` is probably a slip for. */
export function likelyMeant(word: string, candidates: readonly string[]): string | undefined {
  if (candidates.length === 0 || word.length > 80) return undefined;
  const lower = word.toLowerCase();
  const best = closest(lower, [...candidates]);
  // Any letter is one edit from any other, so a one-letter key must appear in the word.
  if (best.length === 1)
    return candidates.find((key) => key.length === 1 && lower.length <= 2 && lower.includes(key));
  return distance(lower, best) <= 2 && lower.length > 1 ? best : undefined;
}

export function suggestion(word: string, candidates: readonly string[]): string {
  const meant = likelyMeant(word, candidates);
  return meant === undefined ? '' : ` Did you mean "${meant}"?`;
}

/** Gathers what is wrong with a vehicle, each with its file, line and key. */
export class Report {
  readonly warnings: string[] = [];
  private readonly errors: string[] = [];

  constructor(private readonly locate: (path: Path) => Place) {}

  error(path: Path, message: string): void {
    this.errors.push(describeAt(this.locate(path), path.join('.'), message));
  }

  warn(path: Path, message: string): void {
    this.warnings.push(describeAt(this.locate(path), path.join('.'), message));
  }

  throwIfFailed(): void {
    if (this.errors.length > 0) throw new VehicleFileError(this.errors);
  }
}
