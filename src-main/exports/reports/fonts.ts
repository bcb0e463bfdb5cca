import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import regular from '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf';
import bold from '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf';
import lastResort from '@fontsource/unifont/files/unifont-latin-400-normal.woff';
import { create, type Font } from 'fontkit';

export const OWN_FONTS = { regular, bold };

const { WINDIR = 'C:\\Windows', LOCALAPPDATA = '', LEADLINE_FONTS } = process.env;
const FOLDERS = {
  win32: [join(WINDIR, 'Fonts'), join(LOCALAPPDATA, 'Microsoft', 'Windows', 'Fonts')],
  darwin: ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library', 'Fonts')],
  linux: [
    '/usr/share/fonts',
    '/usr/local/share/fonts',
    join(homedir(), '.local', 'share', 'fonts'),
    join(homedir(), '.fonts'),
  ],
};
/** By their files' names, the likeliest first: Windows' own for each script, and then Linux's. */
const PREFERRED = [
  /^(segoeui|nirmala|leelawui|msyh|yugothr|malgun|ebrima|seguisym)\./i,
  /^NotoSans(CJK|Arabic|Hebrew|Thai|Devanagari)-Regular/,
  /^NotoSans.*-Regular/,
  /^DejaVuSans\./,
];
const STYLED = /bold|italic|oblique|light|thin|black|condensed/i;
/** Joiners and the like, which need no glyph. */
const UNSEEN = /\p{Default_Ignorable_Code_Point}/u;

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory()
        ? filesIn(join(folder, entry.name))
        : /\.(ttf|otf|ttc)$/i.test(entry.name)
          ? [join(folder, entry.name)]
          : [],
    );
  } catch {
    return [];
  }
}

function installedFonts(): string[] {
  const folders = LEADLINE_FONTS
    ? [LEADLINE_FONTS]
    : (FOLDERS[process.platform as keyof typeof FOLDERS] ?? FOLDERS.linux);
  const rank = (path: string) => [...PREFERRED, /./].findIndex((pattern) => pattern.test(basename(path)));
  return folders
    .flatMap(filesIn)
    .filter((path) => !STYLED.test(basename(path)))
    .sort((a, b) => rank(a) - rank(b) || a.localeCompare(b));
}

/** Nothing, for one that is damaged, has no outlines, or whose licence forbids putting it in a document. */
function usable(path: string): Font | undefined {
  try {
    const opened = create(readFileSync(path));
    const font = ('fonts' in opened ? opened.fonts[0] : opened) as Font &
      Partial<Record<'loca' | 'CFF ', unknown>>;
    const { noEmbedding, bitmapOnly } = font['OS/2'].fsType;
    return (font.loca ?? font['CFF ']) && !noEmbedding && !bitmapOnly && !/LastResort/i.test(path)
      ? font
      : undefined;
  } catch {
    return undefined;
  }
}

/** Finds a font for any letter: Inter, then this computer's, and last Unifont, which is coarse but has nearly all. */
export class Fonts {
  readonly regular = create(Buffer.from(regular)) as Font;
  readonly bold = create(Buffer.from(bold)) as Font;
  /** Letters that only Unifont had, and those that no font had. */
  readonly coarse = new Set<string>();
  readonly missing = new Set<string>();
  private installed: { path: string; letters?: Set<number>; font?: Font }[] | undefined;
  private unifont: Font | undefined;

  get lastResort(): Font {
    return (this.unifont ??= create(Buffer.from(lastResort)) as Font);
  }

  /** `cluster` is a letter with its marks. It stays in the font of the one `before` it where it can. */
  fontFor(cluster: string, isBold: boolean, before?: Font): Font {
    const points = [...cluster]
      .filter((letter) => !UNSEEN.test(letter))
      .map((letter) => letter.codePointAt(0)!);
    const has = (font: Font) => points.every((point) => font.hasGlyphForCodePoint(point));
    const own = isBold ? this.bold : this.regular;
    if (has(own)) return own;
    if (before && before !== this.unifont && has(before)) return before;
    this.installed ??= installedFonts().map((path) => ({ path }));
    for (const entry of this.installed) {
      // Only the list of its letters is kept, until a font is needed.
      const letters = (entry.letters ??= new Set(usable(entry.path)?.characterSet));
      if (points.every((point) => letters.has(point)) && has((entry.font ??= usable(entry.path)!)))
        return entry.font;
    }
    (has(this.lastResort) ? this.coarse : this.missing).add(cluster);
    return this.lastResort;
  }

  get notes(): string[] {
    const some = (letters: Set<string>) => [...letters].slice(0, 8).join(' ');
    return [
      ...(this.coarse.size > 0
        ? [
            `No font on this computer has ${some(this.coarse)}, so the PDF has them in a coarse one. Install a font for that writing, and export again.`,
          ]
        : []),
      ...(this.missing.size > 0
        ? [`No font has ${some(this.missing)}, so the PDF shows a box in its place.`]
        : []),
    ];
  }
}
