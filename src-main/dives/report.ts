import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { clockText, headingText, utcText } from '@shared/contract/overlay';
import { formatValue, unitOf, type Unit, type UnitSystem } from '@shared/contract/units';
import type { Dive } from '@shared/dives/dive';
import { safeFileName } from '../system/files';

class Html {
  constructor(readonly text: string) {}
}

const escaped = (value: unknown): string =>
  value instanceof Html
    ? value.text
    : Array.isArray(value)
      ? value.map(escaped).join('')
      : String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Everything put into this template is text, unless it came from this template. */
const markup = (parts: TemplateStringsArray, ...values: unknown[]) =>
  new Html(parts.reduce((text, part, i) => text + escaped(values[i - 1]) + part));

const STYLE = new Html(`
body { font: 14px/1.5 system-ui, sans-serif; color: #10222e; max-width: 760px; margin: 32px auto; padding: 0 16px; overflow-wrap: anywhere }
h1 { margin: 0 } h2 { font-size: 16px; border-bottom: 2px solid; margin-top: 28px; break-after: avoid }
table { border-collapse: collapse; width: 100% } th, td { text-align: left; vertical-align: top; padding: 4px 12px 4px 0; border-bottom: 1px solid #d5dde2 }
th { width: 130px } figure { margin: 16px 0; break-inside: avoid } img, svg { width: 100% } img { max-width: 480px; display: block }
figcaption { white-space: pre-wrap } svg text { font-size: 11px; fill: #10222e }`);

const rows = (entries: unknown[][]) =>
  entries.length === 0
    ? markup`<p>None.</p>`
    : markup`<table>${entries.map(([name, ...cells]) => markup`<tr><th>${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</table>`;

function profile({ profile: { step, depths }, duration, maxDepth, markers }: Dive, unit: Unit): Html {
  // An even number in the user's unit, so that its quarters are round.
  const deepest = (2 * Math.max(1, Math.ceil((unit.factor * (maxDepth ?? 0)) / 2))) / unit.factor;
  const x = (time: number) => (56 + (680 * Math.min(time, duration)) / (duration || 1)).toFixed(1);
  const y = (depth: number) => (20 + (190 * Math.max(0, depth)) / deepest).toFixed(1);
  const path = depths.map((depth, i) =>
    depth === null ? '' : `${(depths[i - 1] ?? null) === null ? 'M' : 'L'}${x(i * step)} ${y(depth)}`,
  );
  const grid = [0, 0.25, 0.5, 0.75, 1].map(
    (
      share,
    ) => markup`<path d="M56 ${y(share * deepest)}H736" stroke="#d5dde2"/><text x="50" y="${y(share * deepest)}" dy="4" text-anchor="end">${formatValue(share * deepest, unit, 1)}</text>
      <text x="${x(share * duration)}" y="228" text-anchor="middle">${clockText(share * duration)}</text>`,
  );
  const flags = markers.map(
    ({ time }, i) =>
      markup`<path d="M${x(time)} 16V210" stroke="#10222e" stroke-dasharray="3"/><text x="${x(time)}" y="12" text-anchor="middle">${i + 1}</text>`,
  );
  return markup`<svg viewBox="0 0 760 234" role="img" aria-label="Depth against time">${grid}<path d="${path}" fill="none" stroke="#0a6a94" stroke-width="2"/>${flags}</svg>`;
}

function checklistRows({ checklist }: Dive): unknown[][] {
  if (!checklist) return [];
  const items = (list: 'preDive' | 'postDive', name: string) =>
    checklist.lists[list].map((item) => [name, item, checklist[list].includes(item) ? 'Done' : 'Not done']);
  return [
    ...checklist.automatic.map(({ label, ok, detail }) => [
      'Console',
      `${label}: ${detail}`,
      ok ? 'Passed' : 'Failed',
    ]),
    ...items('preDive', 'Before'),
    ...items('postDive', 'After'),
  ];
}

/** One printable HTML file with its stills inside it, a piece at a time. */
export async function* reportPieces(
  dive: Dive,
  mediaFolder: string,
  units: UnitSystem,
): AsyncGenerator<[string, number]> {
  const { job, markers, alarms, damage } = dive;
  const unit = unitOf('length', units);
  const title = dive.title || 'Dive report';
  const details = [
    ...[
      ['Job', job.title],
      ['Client', job.client],
      ['Site', job.site],
      ['Pilot', job.pilot],
    ].filter(([, value]) => value),
    ['Vehicle', `${dive.vehicle}${dive.simulated ? ' (simulated)' : ''}`],
    ['Start', utcText(Date.parse(dive.startedAt))],
    ['Duration', clockText(dive.duration)],
    ['Greatest depth', formatValue(dive.maxDepth ?? NaN, unit)],
    ...damage.map((note) => ['Log', note]),
  ];
  yield [
    markup`<!doctype html><html lang="en"><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
    <title>${title}</title><style>${STYLE}</style><h1>${title}</h1>${rows(details)}<h2>Depth profile</h2>${profile(dive, unit)}
    <h2>Checklist</h2>${rows(checklistRows(dive))}<h2>Markers</h2>${markers.length === 0 ? rows([]) : ''}`
      .text,
    0,
  ];
  for (const [i, { time, note, still, depth, heading }] of markers.entries()) {
    const picture = still && (await readFile(join(mediaFolder, safeFileName(still))).catch(() => undefined));
    const image = picture
      ? markup`<img alt="Marker ${i + 1}" src="data:image/jpeg;base64,${picture.toString('base64')}">`
      : '';
    const place = `${clockText(time)}, depth ${formatValue(depth ?? NaN, unit)}, heading ${headingText(heading ?? NaN)}`;
    yield [
      markup`<figure>${image}<figcaption><b>${i + 1}.</b> ${place}\n${note}</figcaption></figure>`.text,
      i / markers.length,
    ];
  }
  yield [
    markup`<h2>Alarms</h2>${rows(alarms.map(({ time, level, text }) => [clockText(time), level === 'alarm' ? 'Alarm' : 'Caution', text]))}</html>`
      .text,
    1,
  ];
}
