import { parsePlace, placeText } from '@shared/navigation/coordinates';
import type { Place } from '@shared/navigation/geodesy';
import { liveScene } from '../chart/live-scene';
import { useSettings } from '../station/store';
import { TextField } from '../ui/fields';

interface Props {
  label: string;
  value: Place | undefined;
  /** With nothing, when the field has been emptied. */
  onCommit: (place: Place | undefined) => unknown;
}

/** It takes any style of coordinates, whichever it shows. */
export function PlaceField({ label, value, onCommit }: Props) {
  const style = useSettings(({ position }) => position.coordinates);
  const commit = (text: string) =>
    onCommit(text.trim() === '' ? undefined : parsePlace(text, value ?? liveScene().vehicle?.place));
  return (
    <TextField
      whole
      steers
      label={label}
      placeholder="Latitude and longitude, or UTM"
      value={value ? placeText(value, style) : ''}
      onCommit={commit}
    />
  );
}
