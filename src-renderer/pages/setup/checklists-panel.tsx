import { updateSettings } from '../../station/connection';
import { useSettings } from '../../station/store';
import { Section } from '../../ui/layout';
import { SettingSwitch } from '../../ui/setting-fields';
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
  return (
    <Section title="Checklists">
      <div className="columns">
        <ListEditor list="preDive" label="Before the dive" />
        <ListEditor list="postDive" label="After the dive" />
        <SettingSwitch
          label="Refuse arming until the pre-dive list is complete"
          setting="checklists.blockArming"
        />
      </div>
    </Section>
  );
}
