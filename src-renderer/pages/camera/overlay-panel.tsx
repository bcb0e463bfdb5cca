import { Plus, Trash2, X } from 'lucide-react';
import { chosenLayout, OVERLAY_LIMITS, PLACES } from '@shared/display/overlay-layout';
import type { OverlayItem, OverlayLayout, Place } from '@shared/display/overlay-layout';
import { capitalised } from '@shared/text';
import { fieldsFor } from '@shared/video/overlay-fields';
import { LogoField } from '../../panels/logo-field';
import { updateSettings } from '../../station/connection';
import { liveFeed } from '../../station/feed';
import { useSettings, useStation } from '../../station/store';
import { warn } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { confirmDeletion } from '../../ui/confirm';
import { Select, TextField } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { percent } from '../../ui/readout';
import { Slider } from '../../ui/slider';
import { OverlayPreview } from './overlay-preview';
import { unknownLetters } from './unknown-letters';

const PLACE_OPTIONS = PLACES.map((place) => [place, capitalised(place)] as const);
const present = () => useStation.getState().settings.overlay;

/** Every change is saved at once, to the layout that is chosen. */
function change(part: Partial<OverlayLayout>): Promise<boolean> {
  const layout = chosenLayout(present());
  return updateSettings({
    overlay: { layouts: present().layouts.map((each) => (each === layout ? { ...layout, ...part } : each)) },
  });
}

const changeItems = (edit: (items: OverlayItem[]) => OverlayItem[]) =>
  change({ items: edit(chosenLayout(present()).items) });
const moveItem = (i: number, place: Place) => changeItems((items) => items.with(i, { ...items[i]!, place }));

function Layouts({ layout }: { layout: OverlayLayout }) {
  const layouts = useSettings(({ overlay }) => overlay.layouts);
  const saveAs = (typed: string) => {
    const name = typed.trim();
    if (layouts.some((each) => each.name === name)) return warn(`There is a layout "${name}" already.`);
    return name && updateSettings({ overlay: { layouts: [...layouts, { ...layout, name }], chosen: name } });
  };
  const remove = () =>
    confirmDeletion('this layout', `"${layout.name}" cannot be brought back.`, () =>
      updateSettings({ overlay: { layouts: layouts.filter((each) => each !== layout) } }),
    );
  return (
    <div className="row tight ends">
      <Select
        label="Layout"
        value={layout.name}
        options={layouts.map(({ name }) => name)}
        onChange={(chosen) => updateSettings({ overlay: { chosen } })}
      />
      <Button
        icon={Trash2}
        aria-label="Delete this layout"
        disabled={layouts.length === 1}
        onClick={remove}
      />
      <TextField
        whole
        label="Save a copy as"
        placeholder="A name"
        maxLength={60}
        value=""
        onCommit={saveAs}
      />
    </div>
  );
}

function Items({ layout: { items } }: { layout: OverlayLayout }) {
  // The list of instruments changes every second, and their names do not.
  const names = useStation(({ instruments }) => instruments.map(({ id }) => id).join());
  const fields = fieldsFor({
    channels: liveFeed.channels,
    instruments: names ? useStation.getState().instruments : [],
  });
  const full = items.length >= OVERLAY_LIMITS.items;
  const texts = items.filter((item) => 'text' in item);
  const add = (item: OverlayItem) => changeItems((all) => [...all, item]);
  return (
    <Section title="Lines">
      {items.map((item, i) => {
        const name =
          'text' in item
            ? `Text ${texts.indexOf(item) + 1}`
            : (fields.find(([field]) => field === item.field)?.[1] ?? item.field);
        return (
          <div className="overlay-item" key={i}>
            {'text' in item ? (
              <TextField
                bare
                label={name}
                placeholder="Your text"
                maxLength={OVERLAY_LIMITS.letters}
                value={item.text}
                onCommit={(text) => changeItems((all) => all.with(i, { ...item, text }))}
              />
            ) : (
              <span>{name}</span>
            )}
            <Select
              bare
              label={`Place of ${name}`}
              value={item.place}
              options={PLACE_OPTIONS}
              onChange={(place) => moveItem(i, place)}
            />
            <Button
              icon={X}
              aria-label={`Remove ${name}`}
              onClick={() => void changeItems((all) => all.toSpliced(i, 1))}
            />
          </div>
        );
      })}
      <div className="row tight">
        <Button
          icon={Plus}
          disabled={full || texts.length >= OVERLAY_LIMITS.texts}
          onClick={() => void add({ place: 'top left', text: '' })}
        >
          Add text
        </Button>
        <Select
          bare
          label="Add a field"
          value=""
          options={[['', 'Add a field…'], ...fields.map(([field, label]) => [field, label, full] as const)]}
          onChange={(field) => field && add({ place: 'bottom right', field })}
        />
      </div>
    </Section>
  );
}

function Logo({ layout }: { layout: OverlayLayout }) {
  return (
    <LogoField onChosen={() => layout.logo ?? change({ logo: 'top right' })}>
      <Select
        bare
        label="Place of the logo"
        value={layout.logo ?? ''}
        options={[['', 'Not shown'], ...PLACE_OPTIONS]}
        onChange={(place) => change({ logo: place || null })}
      />
    </LogoField>
  );
}

export function OverlayPanel() {
  const overlay = useSettings((settings) => settings.overlay);
  const job = useSettings((settings) => settings.job);
  const layout = chosenLayout(overlay);
  const unknown = unknownLetters(
    [...layout.items.map((item) => ('text' in item ? item.text : '')), ...Object.values(job)].join(''),
  );
  return (
    <>
      <OverlayPreview
        layout={layout}
        logo={overlay.logo}
        onMove={(item, place) => (item === undefined ? change({ logo: place }) : moveItem(item, place))}
      />
      <Layouts layout={layout} />
      {unknown.length > 0 && (
        <Notice caution>
          No font on this computer has{' '}
          {unknown
            .slice(0, 8)
            .map((letter) => `U+${letter.codePointAt(0)!.toString(16).toUpperCase()}`)
            .join(', ')}
          , so a box is shown. Install a font for that writing.
        </Notice>
      )}
      <Items layout={layout} />
      <Logo layout={layout} />
      <Slider
        label="Size"
        value={layout.size}
        min={0.02}
        max={0.08}
        step={0.004}
        format={(size) => percent(size / 0.036)}
        onChange={(size) => change({ size })}
      />
      <p className="quiet">
        Drag a line on the picture to move it. The overlay goes on stills and exported video, and never on the
        recording itself. The job's fields are typed on the Dives page.
      </p>
    </>
  );
}
