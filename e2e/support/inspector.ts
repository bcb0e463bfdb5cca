import axe from 'axe-core';
import { join } from 'node:path';
import { layoutFaults } from './layout-faults';

const SIZES = [
  [1024, 640],
  [1920, 1080],
  [800, 1280],
  [1280, 800],
];

/** Looks at the screen as it stands, in each size. With LEADLINE_PICTURES set, it leaves a picture of each there. */
export function inspector({ page }, title, axeOptions = {}) {
  const faults = [];
  const inspect = async (where) => {
    for (const [width, height] of SIZES) {
      await page.setViewportSize({ width, height });
      await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn, 150))));
      for (const fault of await page.evaluate(layoutFaults)) faults.push(`${where} at ${width}: ${fault}`);
      const folder = process.env.LEADLINE_PICTURES;
      if (folder) await page.screenshot({ path: join(folder, `${width} ${title} ${where}.jpg`) });
    }
  };
  const examine = async (where) => {
    await inspect(where);
    if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
    const violations = await page.evaluate(
      async (options) => (await window.axe.run({ resultTypes: ['violations'], ...options })).violations,
      axeOptions,
    );
    for (const { id, nodes, impact } of violations)
      if (['serious', 'critical'].includes(impact))
        faults.push(`${where}: ${id}: ${nodes[0].html.slice(0, 120)}`);
  };
  return { faults, inspect, examine };
}
