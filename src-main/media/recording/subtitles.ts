const stamp = (seconds: number) => {
  const milliseconds = Math.round(1000 * seconds);
  return `${String(Math.floor(milliseconds / 3.6e6)).padStart(2, '0')}${new Date(milliseconds).toISOString().slice(13, 23).replace('.', ',')}`;
};

/** SubRip has no escapes, so the characters that players take as markup become their look-alikes. */
const LOOK_ALIKES: Record<string, string> = { '<': '‹', '>': '›', '{': '(', '}': ')', '\\': '∖' };

export function subtitleCue(number: number, from: number, to: number, text: string): string {
  const plain = text.replace(/[<>{}\\]/g, (character) => LOOK_ALIKES[character]!).replace(/\p{Cc}+/gu, ' ');
  return `${number}\n${stamp(from)} --> ${stamp(to)}\n${plain}\n\n`;
}
