import { lazy, Suspense } from 'react';
import { Boundary } from '../ui/boundary';
import { Loading } from '../ui/layout';
import type { ChartHost } from './chart-map';

// The map library is large, and a pilot with no position never needs it.
const MapView = lazy(() => import('./map-view'));

export function Chart(host: ChartHost) {
  return (
    <div className="sea-chart">
      <Boundary name="The chart">
        <Suspense fallback={!host.small && <Loading what="the chart" />}>
          <MapView {...host} />
        </Suspense>
      </Boundary>
    </div>
  );
}
