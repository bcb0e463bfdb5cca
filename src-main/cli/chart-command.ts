import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { LAYER_FILES, type ChartFeature } from '@shared/contract/charts';
import { placeText } from '@shared/navigation/coordinates';
import { importChart } from '../maps/import-chart';
import type { CommonOptions } from './options';
import { print } from './output';

export function addChartCommand(program: Command): void {
  program
    .command('chart')
    .description('read a chart or a list of waypoints as the console would, and report it or what is wrong')
    .argument('<file>')
    .action(async (path: string) => {
      const folder = await mkdtemp(join(tmpdir(), 'leadline-chart-'));
      try {
        const stem = join(folder, 'layer');
        const content = await importChart({ name: path, path, stem });
        const text =
          content.kind === 'features' && (await readFile(`${stem}.${LAYER_FILES.features}`, 'utf8'));
        const waypoints = (text ? (JSON.parse(text) as { features: ChartFeature[] }).features : []).flatMap(
          ({ geometry, properties }) =>
            geometry.type === 'Point'
              ? [
                  {
                    name: properties.name,
                    latitudeDeg: geometry.coordinates[1]!,
                    longitudeDeg: geometry.coordinates[0]!,
                    depthM: properties.depth,
                  },
                ]
              : [],
        );
        print(program.opts<CommonOptions>().json, { ...content, waypoints }, () => {
          if (content.kind === 'drawing') return 'A drawing, to be placed by two points.';
          const [west, south, east, north] = content.bounds;
          const shown = (lat: number, lon: number) => placeText({ lat, lon }, 'degrees');
          return [
            `${content.kind === 'tiles' ? `${content.tiles} tiles` : `${content.points} points`}, from ${shown(south, west)} to ${shown(north, east)}.`,
            ...waypoints.map(({ name, latitudeDeg, longitudeDeg, depthM }) =>
              [shown(latitudeDeg, longitudeDeg), name, depthM !== undefined && `${depthM} m deep`]
                .filter(Boolean)
                .join('  '),
            ),
          ].join('\n');
        });
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    });
}
