import { Pause, Play, X, ZoomIn, ZoomOut } from 'lucide-react';
import { useState } from 'react';
import { effortQuantity, thrusterChannel, thrusterLabel } from '@shared/contract/channels';
import { usableForce } from '@shared/control/drive/mixer';
import { clamp } from '@shared/maths/scalar';
import { DOF_INFO, type Dof } from '@shared/vehicle/axes';
import { LivePlot, type Series, type Timebase } from '../../plots/live-plot';
import { liveFeed } from '../../station/feed';
import type { History } from '../../station/history';
import { useVehicle } from '../../station/store';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import { Slider } from '../../ui/slider';
import { useTune } from './selection';

const SPANS = [2, 4, 8, 20, 40, 80, 120];

export function ResponsePlot({ dof, ...timebase }: { dof: Dof } & Timebase) {
  const { label, quantity } = DOF_INFO[dof];
  const series: Series[] = [
    { channel: `${dof}.measured`, label: 'Measured' },
    { channel: `${dof}.setpoint`, label: 'Setpoint', dashed: true },
    { channel: `${dof}.trajectory`, label: 'Trajectory' },
  ];
  return (
    <LivePlot
      title={label}
      quantity={quantity}
      series={series}
      compass={dof === 'yaw'}
      downwards={dof === 'z'}
      {...timebase}
    />
  );
}

export function TunePlots({ dof }: { dof: Dof }) {
  const { thrusters } = useVehicle();
  const extra = useTune((tune) => tune.extra).flatMap((name) =>
    liveFeed.channels.filter((channel) => channel.name === name),
  );
  const [zoom, setZoom] = useState(3);
  const [paused, setPaused] = useState<History>();
  const [cursor, setCursor] = useState<number>();
  /** The time that a paused, zoomed view is centred on. */
  const [centre, setCentre] = useState(0);
  const span = SPANS[zoom]!;
  const end = paused ? Math.min(0, centre + span / 2) : 0;
  const timebase: Timebase = { span, end, paused, cursor, onCursor: setCursor };
  const step = (by: number) => () => {
    setZoom(clamp(zoom + by, 0, SPANS.length - 1));
    setCentre(cursor ?? centre);
  };
  const togglePause = () => {
    setPaused(paused ? undefined : liveFeed.history.copy());
    setCursor(undefined);
    setCentre(0);
  };
  const terms = (['p', 'i', 'd'] as const).map((term): Series => ({
    channel: `${dof}.${term}`,
    label: term.toUpperCase(),
  }));
  const limits = [...new Set(thrusters.map(usableForce).flatMap(({ min, max }) => [min, max]))];
  const choices = liveFeed.channels.slice(1).filter((channel) => !extra.includes(channel));

  return (
    <>
      <div className="row tight">
        <Button icon={paused ? Play : Pause} onClick={togglePause}>
          {paused ? 'Resume' : 'Pause'}
        </Button>
        <Button once={false} icon={ZoomIn} aria-label="Zoom in" onClick={step(-1)} />
        <Button once={false} icon={ZoomOut} aria-label="Zoom out" onClick={step(1)} />
        <div className="grow">
          <Slider
            label="Cursor"
            min={end - span}
            max={end}
            step={span / 200}
            value={clamp(cursor ?? end, end - span, end)}
            format={(time) => `${time.toFixed(1)} s`}
            onChange={setCursor}
          />
        </div>
        <div className="add-channel">
          <Select
            bare
            label="Add a channel"
            value=""
            options={[['', 'Add a channel…'], ...choices.map(({ name, label }) => [name, label] as const)]}
            onChange={(name) => useTune.setState((tune) => ({ extra: [...tune.extra, name] }))}
          />
        </div>
      </div>
      <div className="plot-grid">
        {extra.map(({ name, label, quantity }) => (
          <div className="row tight" key={name}>
            <div className="grow">
              <LivePlot
                title={label}
                quantity={quantity}
                series={[{ channel: name, label: '' }]}
                {...timebase}
              />
            </div>
            <Button
              icon={X}
              aria-label={`Remove ${label}`}
              onClick={() =>
                useTune.setState((tune) => ({ extra: tune.extra.filter((other) => other !== name) }))
              }
            />
          </div>
        ))}
        <ResponsePlot dof={dof} {...timebase} />
        <LivePlot
          title="Error"
          quantity={DOF_INFO[dof].quantity}
          series={[{ channel: `${dof}.error`, label: 'Error' }]}
          {...timebase}
        />
        <LivePlot
          title="Terms"
          quantity={effortQuantity(dof)}
          series={[...terms, { channel: `${dof}.effort`, label: 'Total', dashed: true }]}
          {...timebase}
        />
        <LivePlot
          title="Thrusters"
          quantity="force"
          limits={limits}
          series={thrusters.map(({ id }) => ({
            channel: thrusterChannel(id, 'force'),
            label: thrusterLabel(id),
          }))}
          {...timebase}
        />
      </div>
    </>
  );
}
