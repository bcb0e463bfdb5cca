import { inOrder, present, type Part, type Term } from './rows';

/** What a part can be rated, and from `rank` 1 up, a severity. */
export interface Grade {
  id: string;
  name: string;
  /** For a plan, which may be printed in grey. */
  letters: string;
  /** Dark enough for white lettering. */
  colour: string;
  /** A pale ground, for a grade that should not catch the eye. */
  wash?: string;
  rank: number;
  removed?: boolean;
}

export const UNRATED: Grade = {
  id: '',
  name: 'Not rated',
  letters: '–',
  colour: '#526672',
  wash: '#ffffff',
  rank: -2,
};
export const SKIPPED: Grade = {
  id: 'skipped',
  name: 'Not inspected',
  letters: 'X',
  colour: '#39464e',
  wash: '#cfd6da',
  rank: -1,
};
export const SOUND: Grade = {
  id: 'sound',
  name: 'No defects',
  letters: 'OK',
  colour: '#255a23',
  wash: '#dff0dc',
  rank: 0,
};

/** Only the worst are dark, so that they stand out in grey as well. */
const COLOURS = [
  { colour: '#235c79', wash: '#c9e2f0' },
  { colour: '#6b4e00', wash: '#f6d977' },
  { colour: '#c2500a' },
  { colour: '#a3120b' },
  { colour: '#5c0833' },
];

/** The first one or two letters, where those tell it from every other. */
function lettersOf(name: string, all: readonly string[]): string | undefined {
  const start = (text: string, length: number) => [...text].slice(0, length).join('');
  const others = [...all, SKIPPED.letters, SOUND.letters].filter((other) => other !== name);
  return [1, 2]
    .map((length) => start(name, length))
    .find((own) => others.every((other) => !other.toLowerCase().startsWith(own.toLowerCase())));
}

/** The least first. A list of any length runs from blue to red. */
export function severitiesOf(terms: readonly Term[]): Grade[] {
  const all = inOrder(terms.filter(({ list }) => list === 'severities'));
  const inUse = present(all);
  const names = inUse.map(({ name }) => name);
  const steps = inUse.length > 4 ? 4 : 3;
  return all.map(({ id, name, order, removed }, i) => {
    const below = inUse.filter((other) => other.order < order).length;
    return {
      ...{ id, name, removed, rank: i + 1 },
      letters: lettersOf(name, names) ?? String(i + 1),
      ...COLOURS[Math.min(steps, Math.round((steps * below) / (inUse.length - 1 || 1)))]!,
    };
  });
}

export const worstOf = (grades: readonly (Grade | undefined)[]): Grade | undefined =>
  grades.reduce((worst, grade) => (grade && grade.rank > (worst?.rank ?? 0) ? grade : worst), undefined);

export interface Evidence {
  /** The worst that its findings and readings come to. */
  proposed?: Grade;
  /** It has a finding with no severity, a reading that is queried, or an earlier finding that is not answered. */
  doubted: boolean;
}

/** Whether a rating is better than the evidence, and so needs a reason. */
export const needsReason = (grade: Grade, { proposed, doubted }: Evidence): boolean =>
  grade.rank >= 0 && (grade.rank < (proposed?.rank ?? 0) || (grade === SOUND && doubted));

/** The rating that stands. Only a person gives one, and without a reason it is never better than the evidence. */
export function standingGrade(part: Part, evidence: Evidence, gradeOf: (id?: string) => Grade): Grade {
  const said = gradeOf(part.rating);
  const isAnswered = part.reason && (evidence.proposed?.rank ?? 0) <= Math.max(0, gradeOf(part.over).rank);
  return !needsReason(said, evidence) || isAnswered ? said : (evidence.proposed ?? UNRATED);
}
