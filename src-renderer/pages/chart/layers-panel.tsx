import { Crosshair, Route, ScanSearch, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { CHART_FILES, LAYER_FILES, type ChartFeature, type ChartLayer } from '@shared/contract/charts';
import { messageOf } from '@shared/errors';
import { MISSION_LIMITS } from '@shared/navigation/mission';
import { boundsOf, fetchLayer } from '../../chart/layer-files';
import { useChart } from '../../chart/live-scene';
import { act, request } from '../../station/connection';
import { useStation } from '../../station/store';
import { warn } from '../../station/toast-store';
import { upload } from '../../station/upload';
import { Button, FileButton } from '../../ui/button';
import { confirm } from '../../station/question';
import { Switch } from '../../ui/fields';
import { createMission } from './mission-edits';
import { PlaceDrawing } from './place-drawing';

const complain = (error: unknown) => warn(messageOf(error));

async function importFile(file: File, progress: (share: number) => void): Promise<ChartLayer | undefined> {
  await upload(
    file,
    (piece) => request({ type: 'uploadChart', name: file.name.slice(-200), ...piece }),
    progress,
  );
  const id = await request({ type: 'importChart' });
  return useStation.getState().charts.layers.find((layer) => layer.id === id);
}

/** Through its points in order, or with none along its first line. */
async function flyThrough({ id, name }: ChartLayer): Promise<void> {
  const { features } = (await (await fetchLayer(id, LAYER_FILES.features)).json()) as {
    features: ChartFeature[];
  };
  const placeOf = ([lon, lat]: number[], height?: number) => ({ lat: lat!, lon: lon!, height });
  const points = features.flatMap(({ geometry, properties }) =>
    geometry.type === 'Point' ? [placeOf(geometry.coordinates, properties.depth)] : [],
  );
  const { geometry } = features[0]!;
  const outline =
    geometry.type === 'Polygon'
      ? geometry.coordinates[0]!.slice(1)
      : geometry.type === 'LineString'
        ? geometry.coordinates
        : [];
  const chosen = points.length > 0 ? points : outline.map((pair) => placeOf(pair));
  if (chosen.length > MISSION_LIMITS.points)
    throw new Error(
      `${name} has ${chosen.length} points, and a mission has at most ${MISSION_LIMITS.points}.`,
    );
  await createMission(
    name.replace(/\.\w+$|\p{Cc}/gu, '').slice(0, 60),
    points.length === 0 && geometry.type === 'Polygon' ? 'lawnmower' : 'waypoints',
    chosen,
  );
}

export function LayersPanel() {
  const layers = useStation(({ charts }) => charts.layers);
  const [sent, setSent] = useState<number>();
  const [placing, setPlacing] = useState<ChartLayer>();
  const look = (layer: ChartLayer) =>
    boundsOf(layer) ? useChart.setState({ looking: [...boundsOf(layer)!] }) : setPlacing(layer);
  const take = async (files: File[]) => {
    for (const file of files) {
      setSent(0);
      await importFile(file, setSent).then((layer) => layer && look(layer), complain);
    }
    setSent(undefined);
  };
  const remove = ({ id, name }: ChartLayer) =>
    confirm({
      title: 'Remove this chart?',
      text: `Leadline's copy of ${name} is deleted. Your own file stays.`,
      verb: 'Remove',
      onConfirm: () => act({ type: 'deleteLayer', id }),
    });
  return (
    <>
      <FileButton
        multiple
        disabled={sent !== undefined}
        accept={Object.keys(CHART_FILES)
          .map((ending) => `.${ending}`)
          .join()}
        onFiles={take}
      >
        Import a chart
      </FileButton>
      {sent !== undefined && <progress value={sent < 1 ? sent : undefined} aria-label="Importing" />}
      {layers.length === 0 && (
        <p className="quiet">
          GeoTIFF, MBTiles or PMTiles; GPX, KML or GeoJSON; a CSV of waypoints; or a drawing as PNG or JPEG.
          Nothing is fetched from a network.
        </p>
      )}
      <ul className="list layers">
        {layers.toReversed().map((layer) => (
          <li key={layer.id} aria-label={layer.name}>
            <div className="grow">
              <Switch
                label={layer.name}
                checked={layer.shown}
                onChange={(shown) => act({ type: 'changeLayer', id: layer.id, shown })}
              />
            </div>
            {layer.kind === 'drawing' && (
              <Button icon={Crosshair} aria-label="Place it" onClick={() => setPlacing(layer)} />
            )}
            {layer.kind === 'features' && (
              <Button
                icon={Route}
                aria-label="Make a mission of it"
                onClick={() => void flyThrough(layer).catch(complain)}
              />
            )}
            <Button icon={ScanSearch} aria-label="Look at it" onClick={() => look(layer)} />
            <Button icon={Trash2} aria-label="Remove it" onClick={() => remove(layer)} />
          </li>
        ))}
      </ul>
      {placing?.kind === 'drawing' && (
        <PlaceDrawing key={placing.id} layer={placing} onClose={() => setPlacing(undefined)} />
      )}
    </>
  );
}
