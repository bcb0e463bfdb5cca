import { sum } from '@shared/maths/scalar';
import { dataAddress } from './chart-backdrop';
import { COLOURS, MARGIN } from './document';
import type { Block, Cell, Fact, FindingBlock, Picture, Report, TableBlock } from './document';
import { Markup, markup, type Content } from '../../system/markup';

const { ink, quiet, accent, line, wash, warning } = COLOURS;
const STYLE = new Markup(`
body { font: 14px/1.5 Inter, system-ui, sans-serif; color: ${ink}; background: #fff; max-width: 820px; margin: 32px auto; padding: 0 16px; overflow-wrap: anywhere }
* { print-color-adjust: exact; -webkit-print-color-adjust: exact; box-sizing: border-box }
h1, h3, p, td, dd, header b, .bar b { unicode-bidi: plaintext; white-space: pre-wrap } td, dd, .bar b { text-align: left }
header { display: flex; justify-content: space-between; align-items: center; gap: 16px; font-size: 17px; margin-bottom: 32px } header img { max-width: 240px; max-height: 68px }
.kind { margin: 0; color: ${accent}; font-weight: 600; text-transform: uppercase; letter-spacing: 0.06em } h1 { margin: 0 0 16px; padding-bottom: 10px; font-size: 32px; line-height: 1.2; border-bottom: 3px solid ${accent} }
h2 { margin: 32px 0 12px; color: ${accent}; font-size: 20px } h2, h3 { break-after: avoid } a { color: ${accent} }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 3px 16px; margin: 12px 0; align-content: start } dt, .caption { color: ${quiet} } dd { margin: 0 } .caption { font-size: 12px }
table { border-collapse: collapse; width: 100%; margin: 12px 0; font-size: 13px } th { background: ${wash}; text-align: left; overflow-wrap: break-word } th, td { vertical-align: top; padding: 4px 6px; border-bottom: 1px solid ${line} } tr { break-inside: avoid }
.warning { padding: 8px 12px; background: ${COLOURS.warningWash}; color: ${warning}; font-weight: 600 }
.tiles { display: flex; flex-wrap: wrap; gap: 8px } .tiles div { flex: 1 0 100px; padding: 6px 12px; background: ${wash}; border-top: 4px solid } .tiles b { display: block; font-size: 26px } .tiles span { color: ${ink} }
figure { margin: 12px 0 } svg, figure img, article img, video { display: block; width: 100% }
article { margin: 20px 0; break-inside: avoid } .bar { display: flex; gap: 10px; align-items: center; background: ${wash} } .bar b { flex: 1; font-size: 15px } .bar span { align-self: stretch; flex: none; padding: 5px 12px; color: #fff; font-weight: 600 }
.sides { display: flex; flex-wrap: wrap; gap: 8px 16px; margin-top: 8px } .sides > div { flex: 38 1 240px; font-size: 12px } .sides > .shown { flex: 62 1 400px } .sides > :empty { display: none } .sides dl { margin-top: 0 }
h2:has(+ .signatures) { break-before: avoid } .signatures { display: flex; gap: 40px; break-inside: avoid } .signatures > div { flex: 1 } .signatures p { margin: 0; padding-top: 28px; border-bottom: 1px solid ${quiet}; color: ${quiet}; font-size: 12px }
.more { display: grid; grid-template-columns: repeat(3, 1fr); gap: 8px; margin-top: 8px } tr:target { background: ${COLOURS.warningWash} }
.plan { table-layout: fixed } .plan th, .plan td { padding: 4px 0; border: 0; text-align: center; vertical-align: middle } .plan th { background: none } .plan a { display: block; color: inherit; text-decoration: none }
.links { padding: 0; list-style: none; columns: 300px } .links a { display: block; padding: 5px 0 }`);

export const pageHead = (
  { title, kind, company, logo }: Omit<Report, 'blocks' | 'paper' | 'status'>,
  sources: string,
  style: Content = '',
): Markup =>
  markup`<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta http-equiv="Content-Security-Policy" content="default-src 'none'; ${sources}; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}${style}</style><header>${logo && markup`<img alt="Logo" src="${logo}">`}<b dir="auto">${company}</b></header><p class="kind">${kind}</p><h1 dir="auto">${title}</h1>`;

const facts = (rows: Fact[]) =>
  markup`<dl>${rows.map(([label, value]) => markup`<dt>${label}</dt><dd dir="auto">${value}</dd>`)}</dl>`;
const image = (picture: Picture | undefined, alt: string) =>
  picture && markup`<img alt="${alt}" src="${dataAddress(picture)}">`;
/** With `linked`, a part's cell leads to its row. */
function cell(content: Cell, linked: boolean): Markup {
  if (typeof content === 'string') return markup`<td dir="auto">${content}</td>`;
  const { text, colour, fill, part } = content;
  const ground = fill && `; background: ${fill}; border: 1px solid ${quiet}`;
  return markup`<td dir="auto" style="color: ${colour}; font-weight: 600${ground}">${linked && part ? markup`<a href="#part-${part}">${text}</a>` : text}</td>`;
}

function table({ columns, rows, isPlan }: TableBlock, linked: boolean): Markup {
  const total = sum(columns.map(([, share]) => share));
  const titles = columns.map(
    ([title, share]) =>
      markup`<th dir="auto" style="width: ${((100 * share) / total).toFixed(1)}%">${title}</th>`,
  );
  return markup`<table${isPlan ? markup` class="plan"` : ''}><thead><tr>${titles}</tr></thead>${rows.map((row) => markup`<tr>${row.map((each) => cell(each, linked))}</tr>\n`)}</table>`;
}

export const findingHtml = (
  { number, title, severity, colour, note, facts: rows }: FindingBlock,
  shown: Content,
  sonar: Content,
  more: Content[],
): Markup =>
  markup`<article id="finding-${number}"><div class="bar"><span style="background: ${ink}">${number}</span><b dir="auto">${title}</b><span style="background: ${colour}">${severity}</span></div>
<div class="sides"><div class="shown">${shown}</div><div>${facts(rows)}${sonar}</div></div>${note && markup`<p dir="auto">${note}</p>`}<div class="more">${more}</div></article>\n`;

/** A figure that holds pictures of its own is given as `rendered`, which is smaller. */
export function blockHtml(block: Block, rendered?: Picture, linked = false): Markup {
  switch (block.kind) {
    case 'heading':
      return markup`<h2>${block.text}</h2>`;
    case 'subheading':
      return markup`<h3>${block.text}</h3>`;
    case 'text':
    case 'caption':
    case 'warning':
      return markup`<p dir="auto" class="${block.kind}">${block.text}</p>`;
    case 'facts':
      return facts(block.rows);
    case 'tiles':
      return markup`<div class="tiles">${block.tiles.map(({ count, label, colour }) => markup`<div style="color: ${colour}"><b>${count}</b><span>${label}</span></div>`)}</div>`;
    case 'figure':
      return markup`<figure role="img" aria-label="${block.description}">${image(rendered, '') ?? new Markup(block.figure.svg)}</figure>`;
    case 'table':
      return table(block, linked);
    case 'finding': {
      const [first, ...more] = block.pictures.map((picture) => image(picture, `Finding ${block.number}`));
      return findingHtml(block, first, image(block.sonar, 'Sonar'), more);
    }
    case 'signatures':
      return markup`<div class="signatures">${block.roles.map((role) => markup`<div><b>${role}</b>${block.lines.map((label) => markup`<p>${label}</p>`)}</div>`)}</div>`;
  }
}

/** One printable file with its pictures inside it, a piece at a time. */
export function* htmlPieces(
  report: Report,
  render?: (block: Block) => Picture | undefined,
): Generator<[string, number]> {
  const page = new Markup(
    `@page { size: ${report.paper}; margin: ${MARGIN}pt; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif } }`,
  );
  yield [pageHead(report, 'img-src data:', page).text, 0];
  for (const [i, block] of report.blocks.entries())
    yield [blockHtml(block, render?.(block)).text, i / report.blocks.length];
  yield ['</html>', 1];
}
