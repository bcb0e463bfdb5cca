/** What XML 1.0 cannot hold at all becomes a space. */
export const printable = (text: string): string =>
  text
    .replace(/\r\n?/g, '\n')
    .replace(/[^\t\n\u0020-\u007e\u00a0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ' ');

export const escaped = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | undefined | readonly Content[];

const written = (value: Content): string =>
  value instanceof Markup
    ? value.text
    : typeof value === 'object'
      ? value.map(written).join('')
      : escaped(String(value ?? ''));

/** HTML or SVG. Everything put into this template is text, unless it came from this template. */
export const markup = (parts: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(parts.reduce((text, part, i) => text + written(values[i - 1]) + part));
