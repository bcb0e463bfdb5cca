import type { Heard, Parser } from './kind';

const MOST_NAMED = 6;

/** Passes on the fixes of one target alone. With none named it keeps to the first, and warns if there are others. */
export function followingOne(parser: Parser, named: string, heardOf: string[] = []): Parser {
  const same = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();
  const sift = (heard: Heard): Heard[] => {
    const target = heard.type !== 'boat' && 'target' in heard ? heard.target : undefined;
    if (target === undefined) return [heard];
    if (!heardOf.includes(target) && (heardOf.length < MOST_NAMED || same(target, named)))
      heardOf.push(target);
    const inDoubt = named ? !heardOf.some((each) => same(each, named)) : heardOf.length > 1;
    const warning = inDoubt
      ? `It tracks ${heardOf.map((each) => `"${each}"`).join(', ')}. Name the vehicle's as its target, in Setup.`
      : undefined;
    return [{ type: 'condition', warning }, ...(same(target, named || heardOf[0]!) ? [heard] : [])];
  };
  return { push: (bytes) => parser.push(bytes).flatMap(sift), end: () => parser.end().flatMap(sift) };
}
