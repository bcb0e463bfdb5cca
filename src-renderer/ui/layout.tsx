import { Check as Tick, Info, TriangleAlert } from 'lucide-react';
import { Tabs as RadixTabs } from 'radix-ui';
import { Fragment, type ReactNode } from 'react';
import type { Check } from '@shared/contract/state';
import { Boundary } from './boundary';

export function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="stack">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** Folded away until it is asked for. */
export function Details({ title, children }: { title: string; children: ReactNode }) {
  return (
    <details>
      <summary>{title}</summary>
      <div className="stack">{children}</div>
    </details>
  );
}

export function Notice({ caution, children }: { caution?: boolean; children: ReactNode }) {
  const Icon = caution ? TriangleAlert : Info;
  return (
    <div className={caution ? 'notice caution' : 'notice'} role={caution ? 'alert' : undefined}>
      <Icon size={18} aria-hidden />
      <div>{children}</div>
    </div>
  );
}

export function Loading({ what }: { what: string }) {
  return (
    <div className="loading" role="status">
      Loading {what}…
      <progress aria-hidden />
    </div>
  );
}

export function Facts({ facts }: { facts: readonly (readonly [string, ReactNode])[] }) {
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <Fragment key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

export function Table({ headers, rows }: { headers: string[]; rows: ReactNode[][] }) {
  return (
    <table>
      <thead>
        <tr>
          {headers.map((header) => (
            <th key={header}>{header}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells], row) => (
          <tr key={row}>
            <th scope="row">{name}</th>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Checks({ checks }: { checks: Check[] }) {
  return (
    <ul className="list">
      {checks.map(({ label, ok, detail }) => (
        <li key={label}>
          {ok ? (
            <Tick size={18} role="img" aria-label="Passed" />
          ) : (
            <TriangleAlert size={18} className="bad" role="img" aria-label="Failed" />
          )}
          <b>{label}</b>
          <span className="grow end">{detail}</span>
        </li>
      ))}
    </ul>
  );
}

interface TabsProps {
  label: string;
  /** Each tab's title and its content, which exists only while it is shown. */
  tabs: Record<string, ReactNode>;
  value?: string;
  onChange?: (title: string) => void;
}

export function Tabs({ label, tabs, value, onChange }: TabsProps) {
  const titles = Object.keys(tabs);
  // Radix builds element ids from these, and an id cannot hold a space.
  const idOf = (title: string) => String(titles.indexOf(title));
  return (
    <RadixTabs.Root
      className="tabs"
      defaultValue="0"
      value={value && idOf(value)}
      onValueChange={(id) => onChange?.(titles[Number(id)]!)}
    >
      <RadixTabs.List aria-label={label}>
        {titles.map((title) => (
          <RadixTabs.Trigger key={title} value={idOf(title)}>
            {title}
          </RadixTabs.Trigger>
        ))}
      </RadixTabs.List>
      {titles.map((title) => (
        <RadixTabs.Content key={title} value={idOf(title)} className="scroll">
          <Boundary name="This panel">{tabs[title]}</Boundary>
        </RadixTabs.Content>
      ))}
    </RadixTabs.Root>
  );
}

/** A wide page: `side` goes under the picture, and the children beside it. */
export function WidePage({ side, children }: { side: ReactNode; children: ReactNode }) {
  return (
    <>
      <div className="side scroll" tabIndex={0}>
        {side}
      </div>
      <div className="main">{children}</div>
    </>
  );
}
