import { act } from '../../station/connection';
import { useSettings, useStation } from '../../station/store';
import { Switch } from '../../ui/fields';
import { Checks, Section } from '../../ui/layout';

function Items({ list, title }: { list: 'preDive' | 'postDive'; title: string }) {
  const items = useSettings(({ checklists }) => checklists[list]);
  const ticked = useStation(({ checklist }) => checklist[list]);
  return (
    <Section title={title}>
      <div>
        {items.map((item, i) => (
          <Switch
            key={i}
            label={item}
            checked={ticked.includes(item)}
            onChange={(done) => act({ type: 'tick', list, item, done })}
          />
        ))}
      </div>
      {items.length === 0 && (
        <p className="quiet">This list is empty. Add to it in Setup, under Preferences.</p>
      )}
    </Section>
  );
}

export function ChecklistPanel() {
  const automatic = useStation(({ checklist }) => checklist.automatic);
  return (
    <>
      <Section title="Checked by the console">
        <Checks checks={automatic} />
      </Section>
      <Items list="preDive" title="Before the dive" />
      <Items list="postDive" title="After the dive" />
    </>
  );
}
