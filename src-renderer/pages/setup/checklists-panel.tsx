import { updateSettings } from '../../station/connection';
import { useSettings } from '../../station/store';
import { Switch } from '../../ui/fields';
import { Section } from '../../ui/layout';
import { ListField } from '../../ui/text-area';

function ListEditor({ list, label }: { list: 'preDive' | 'postDive'; label: string }) {
  const items = useSettings(({ checklists }) => checklists[list]);
  return (
    <ListField
      label={`${label}, one item a line`}
      items={items}
      onCommit={(typed) => updateSettings({ checklists: { [list]: typed } })}
    />
  );
}

export function ChecklistsPanel() {
  const blockArming = useSettings(({ checklists }) => checklists.blockArming);
  return (
    <Section title="Checklists">
      <div className="columns">
        <ListEditor list="preDive" label="Before the dive" />
        <ListEditor list="postDive" label="After the dive" />
        <Switch
          label="Refuse arming until the pre-dive list is complete"
          checked={blockArming}
          onChange={(on) => updateSettings({ checklists: { blockArming: on } })}
        />
      </div>
    </Section>
  );
}
