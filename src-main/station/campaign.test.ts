// @module-tag slow
import { expect, it } from 'vitest';
import { STATION_SABOTAGES, stationCampaign } from '../../e2e/support/station-campaign';

it('finds no rule broken in three dives on a whole station', async () => {
  expect(await stationCampaign(3)).toEqual({ incidents: 12, violations: [] });
});

it.each(Object.entries(STATION_SABOTAGES))('notices when the station %s', async (_, sabotage) => {
  expect((await stationCampaign(4, sabotage)).violations).toEqual([
    expect.stringContaining(`${sabotage.rule}:`),
  ]);
});
