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
export function inspector({ page }, title) {
  const faults = [];
  const folder = process.env.LEADLINE_PICTURES;
  const picture = (name) => folder && page.screenshot({ path: join(folder, `${name}.jpg`) });
  const inspect = async (where) => {
    for (const [width, height] of SIZES) {
      await page.setViewportSize({ width, height });
      await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn, 150))));
      for (const fault of await page.evaluate(layoutFaults)) faults.push(`${where} at ${width}: ${fault}`);
      await picture(`${width} ${title} ${where}`);
    }
  };
  const audit = async (where, options) => {
    if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
    const violations = await page.evaluate(
      async (more) => (await window.axe.run({ resultTypes: ['violations'], ...more })).violations,
      options,
    );
    for (const { id, nodes, impact } of violations)
      if (['serious', 'critical'].includes(impact))
        faults.push(`${where}: ${id}: ${nodes[0].html.slice(0, 120)}`);
  };
  const examine = async (where) => {
    await inspect(where);
    await audit(where, {});
    // A theme is only colours, so only the rules about colour can judge the other one differently.
    const before = await page.evaluate(() => document.documentElement.dataset.theme);
    const wear = (theme) => page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
    const other = before === 'sunlight' ? 'dark' : 'sunlight';
    await wear(other);
    await audit(`${where} in ${other}`, { runOnly: ['color-contrast', 'link-in-text-block'] });
    await picture(`${other} ${title} ${where}`);
    await wear(before);
  };
  return { faults, inspect, examine };
}
