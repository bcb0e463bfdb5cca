import { useState, type MouseEvent } from 'react';
import { LAYER_FILES, tiesSchema, type ChartLayer, type Ties } from '@shared/contract/charts';
import { boundsOf, layerUrl } from '../../chart/layer-files';
import { liveScene, useChart } from '../../chart/live-scene';
import { PlaceField } from '../../panels/place-field';
import { act } from '../../station/connection';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Notice } from '../../ui/layout';

const LETTERS = ['A', 'B'];

/** Two points of a drawing, and where each is. */
export function PlaceDrawing(props: { layer: ChartLayer & { kind: 'drawing' }; onClose: () => void }) {
  const { layer, onClose } = props;
  const [ties, setTies] = useState<Partial<Ties[number]>[]>(layer.ties ?? [{}, {}]);
  const [next, setNext] = useState(0);
  const [size, setSize] = useState<{ width: number; height: number } | 'unreadable'>();
  const change = (i: number, part: Partial<Ties[number]> = { lat: undefined }) =>
    setTies(ties.with(i, { ...ties[i], ...part }));
  const tap = ({ currentTarget: picture, clientX, clientY }: MouseEvent<HTMLImageElement>) => {
    const { left, top, width } = picture.getBoundingClientRect();
    const scale = picture.naturalWidth / width;
    change(next, { x: (clientX - left) * scale, y: (clientY - top) * scale });
    setNext(1 - next);
  };
  const whole = tiesSchema.safeParse(ties).data;
  const place = () =>
    act({ type: 'changeLayer', id: layer.id, shown: true, ties: whole }, () => {
      useChart.setState({ looking: boundsOf({ ...layer, ties: whole }) });
      onClose();
    });
  return (
    <Dialog title={`Place ${layer.name}`} broad onClose={onClose}>
      {size === 'unreadable' ? (
        <Notice caution>This picture is damaged. Remove it, and import it again.</Notice>
      ) : (
        <p>Tap point {LETTERS[next]} on the drawing. Choose two that are far apart, and say where each is.</p>
      )}
      <div className="drawing-to-place">
        <img
          src={layerUrl(layer.id, LAYER_FILES.drawing)}
          alt="The drawing"
          draggable={false}
          onClick={tap}
          onError={() => setSize('unreadable')}
          onLoad={({ currentTarget }) =>
            setSize({ width: currentTarget.naturalWidth, height: currentTarget.naturalHeight })
          }
        />
        {typeof size === 'object' &&
          ties.map(
            ({ x, y }, i) =>
              x !== undefined && (
                <b
                  key={i}
                  style={{ left: `${(100 * x) / size.width}%`, top: `${(100 * y!) / size.height}%` }}
                >
                  {LETTERS[i]}
                </b>
              ),
          )}
      </div>
      {ties.map(({ lat, lon }, i) => (
        <div className="row tight ends" key={i}>
          <PlaceField
            label={`Point ${LETTERS[i]} is at`}
            value={lat === undefined ? undefined : { lat, lon: lon! }}
            onCommit={(typed) => change(i, typed)}
          />
          <Button
            disabled={!liveScene().vehicle}
            aria-label={`The vehicle is at ${LETTERS[i]}`}
            onClick={() => change(i, liveScene().vehicle?.place)}
          >
            The vehicle
          </Button>
        </div>
      ))}
      <Button className="primary" disabled={!whole} onClick={() => void place()}>
        Put it on the chart
      </Button>
    </Dialog>
  );
}
