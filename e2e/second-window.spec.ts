import { expect, test } from '@playwright/test';
import { Cockpit, needsElectron, onTheWire, openInBrowser, openInElectron } from './support/console';
import { cleanUp, gstreamerCamera } from './support/processes';

test.afterEach(cleanUp);

for (const [host, open] of Object.entries({ Chromium: openInBrowser, Electron: openInElectron })) {
  test(`a second window in ${host} shows the clean picture or any page, and disarms but never arms`, async () => {
    if (open === openInElectron) needsElectron();
    const { cockpit, sends } = await onTheWire(open, {}, await gstreamerCamera());
    await cockpit.button('Second window').click();
    await cockpit.shows('Disarm before you open a second window.');
    await cockpit.disarm();
    const opened = cockpit.page.context().waitForEvent('page');
    await cockpit.button('Second window').click();
    const second = new Cockpit(await opened, cockpit.dataDir);
    await second.pictureIsLive();
    await expect(second.page.locator('.hud, .status-bar, .touch-stick')).toHaveCount(0);

    await cockpit.page.bringToFront();
    await cockpit.arm();
    await cockpit.sticks({ surge: 1 });
    await sends([50, 50, 0]);
    await second.button('Disarm').click();
    await sends([0, 0, 0]);
    await cockpit.sticks({});

    await second.page.mouse.move(200, 200);
    await second.button('Show pages').click();
    await expect(second.button('Arm')).toBeDisabled();
    await second.open('Setup', 'Preferences');
    await second.page.getByRole('radio', { name: 'Imperial' }).click();
    await expect(cockpit.page.getByLabel('Depth', { exact: true })).toContainText('ft');

    // The pilot's window keeps the seat over a reload, and is not disturbed when the other goes.
    await cockpit.page.reload();
    await cockpit.page.bringToFront();
    await cockpit.arm();
    const closed = second.page.waitForEvent('close');
    await second.page.evaluate(() => void setTimeout(() => window.close()));
    await closed;
    await cockpit.button('Depth hold').click();
    await expect(cockpit.button('Depth hold')).toHaveAttribute('aria-pressed', 'true');
    expect([cockpit.errors, second.errors]).toEqual([[], []]);
  });
}
