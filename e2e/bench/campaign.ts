import { campaign as flyCampaign } from '../support/campaign';
import { SABOTAGES } from '../support/sabotages';
import { STATION_SABOTAGES, stationCampaign } from '../support/station-campaign';

const BETWEEN_NOTES = 100;
/** A dive on a whole station takes real time, so there is one for so many on the flight step. */
const FOR_EACH_STATION_DIVE = 20;

/** `first` lets a long campaign be flown in parts, or on several cores. */
export async function campaign(report, { dives, first }) {
  const totals = { broken: 0, packets: 0, thrusting: 0 };
  for (let done = 0; done < dives; done += BETWEEN_NOTES) {
    const count = Math.min(BETWEEN_NOTES, dives - done);
    const { violations, packets, thrusting } = flyCampaign(count, undefined, first + done);
    totals.broken += violations.length;
    totals.packets += packets;
    totals.thrusting += thrusting;
    console.error([...violations, `Flown up to dive ${first + done + count}.`].join('\n'));
  }
  report(`Fault campaign, ${dives} dives: rules broken`, totals.broken, 'dives', { most: 0 });
  report('  thrust packets checked', totals.packets, '');
  report('  of which moved the vehicle', totals.thrusting, '');
  const caught = Object.values(SABOTAGES).filter((sabotage) =>
    flyCampaign(120, sabotage, sabotage.firstDive).violations.at(-1)?.includes(sabotage.rule),
  );
  report('  rules broken on purpose and caught', caught.length, '', { least: Object.keys(SABOTAGES).length });
}

export async function campaignOnStation(report, { dives, first }) {
  const [count, from] = [dives, first].map((each) => Math.ceil(each / FOR_EACH_STATION_DIVE));
  const { violations, incidents } = await stationCampaign(count, undefined, from);
  for (const violation of violations) console.error(violation);
  report(`On a whole station, ${count} dives: rules broken`, violations.length, 'dives', { most: 0 });
  report('  incidents under thrust', incidents, '');
  let caught = 0;
  for (const sabotage of Object.values(STATION_SABOTAGES))
    caught += Number(
      (await stationCampaign(4, sabotage)).violations[0]?.includes(`${sabotage.rule}:`) ?? false,
    );
  report('  rules broken on purpose and caught', caught, '', {
    least: Object.keys(STATION_SABOTAGES).length,
  });
}
