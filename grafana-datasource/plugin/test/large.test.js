// The status page of large networks, in Chromium.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { backbone, switches } from './networks.js';
import { assertAccessible, assertOnFirstScreen, column, PHONE } from './page.js';
import { eventually, openPage, startDaemon } from './rig.js';

for (const routerCount of [100, 500]) {
  test(`${routerCount} routers with no locations`, async (t) => {
    const { config, cut, full, silent } = await backbone(t, routerCount);
    const daemon = await startDaemon(t, config);
    const { page, errors } = await openPage(t, daemon.url);
    await page.goto(daemon.url);
    const assertTroubleLeads = async () => {
      await assertOnFirstScreen(page, '.tile[data-kind=down]', cut.replace('->', ' ↔ '));
      await assertOnFirstScreen(page, '.tile[data-kind=overloaded]', full.replace('->', ' → '));
      await assertOnFirstScreen(page, '.tile[data-kind=silent]', silent);
    };

    await t.test('the trouble is on the first screen', async () => {
      await page.locator('#calm').getByText('Daemon is well').waitFor();
      await assertTroubleLeads();
      await assertOnFirstScreen(page, '#map .pill.down >> nth=0', '✕');
      await assertAccessible(page);
    });

    await t.test('the map takes the full width, spreads the routers out, and names the largest', async () => {
      assert.ok((await page.locator('#map').boundingBox()).width > 1300);
      const cells = await page
        .locator('.router circle.node')
        .evaluateAll((all) => all.map((c) => [c.cx, c.cy].map((at) => Math.round(at.baseVal.value / 6)).join()));
      assert.ok(new Set(cells).size > 0.9 * routerCount, `${new Set(cells).size} places`);
      const capacity = (router) =>
        config.links.reduce((sum, link) => sum + ([link.from, link.to].includes(router) ? link.capacity : 0), 0);
      const largest = Object.keys(config.routers).sort((a, b) => capacity(b) - capacity(a));
      const named = await page.locator('.router text').allTextContents();
      assert.ok(named.length >= 40, `${named.length} names`);
      assert.deepEqual(
        [...largest.slice(0, 3), `✕ ${silent}`].filter((name) => !named.includes(name)),
        [],
      );
    });

    await t.test('a search finds a router, and leads to its links', async () => {
      const router = `r${routerCount - 1}`;
      await page.fill('#router-search', router);
      await page.keyboard.press('Enter');
      await page.locator(`.router[data-router=${router}]:has(.found) text`).waitFor();
      await page.locator('#found a').first().click();
      await page.locator('#cable-name').getByText(`${router} ↔`).waitFor();
      await page.fill('#router-search', 'nowhere');
      await page.keyboard.press('Enter');
      await page.getByText('No router on the map matches “nowhere”').waitFor();
    });

    await t.test('so it is on a phone', async () => {
      await page.setViewportSize(PHONE);
      await page.goto(daemon.url);
      await assertTroubleLeads();
      await assertAccessible(page);
    });
    // The daemon answers 503 while it works out flows and failures.
    assert.deepEqual(
      errors.filter((error) => !error.includes('503')),
      [],
    );
  });
}

test('a heap too small for flows and failures gives advice, and the advice is enough', async (t) => {
  const { config, full } = await backbone(t, 100);
  const visit = async (javaOptions) => {
    const daemon = await startDaemon(t, config, { javaOptions });
    const { page } = await openPage(t, daemon.url);
    await page.goto(`${daemon.url}/#${new URLSearchParams({ link: full })}`);
    return { page, daemon };
  };
  const small = await visit('-Xmx64m');
  const advice = await small.page.locator('#failures').getByText('heap is too small').textContent();
  assert.equal(await small.page.textContent('#flows'), advice);
  await small.daemon.stop();

  const { page } = await visit(advice.match(/-Xmx\d+m/)[0]);
  await page.locator('#flows tbody tr').first().waitFor();
  await page.locator('#failures tbody tr').first().waitFor();
});

test('a plain collector with 5,000 ports', async (t) => {
  const daemon = await startDaemon(t, await switches(t, 106));
  const { page, errors } = await openPage(t, daemon.url);
  await page.goto(daemon.url);
  await page.getByText('Collector: 106 routers, 5,040 ports').waitFor();

  await t.test('the silent router and the ports are on the first screen, and no map is', async () => {
    await assertOnFirstScreen(page, '.tile[data-kind=silent]', /1 router silent.*sw0 no answer/);
    await assertOnFirstScreen(page, '#ports tbody tr >> nth=0', /Gi0\/48.*customer 48.*1 Gb\/s/);
    assert.deepEqual([await page.isVisible('#weathermap'), await page.isVisible('#cable')], [false, false]);
    await assertAccessible(page);
  });

  await t.test('the table sorts all ports, and shows more', async () => {
    await page.locator('#ports').getByRole('button', { name: 'In', exact: true }).click();
    await page.locator('#ports th[aria-sort=descending]').getByText('In', { exact: true }).click();
    await eventually('the quietest', async () =>
      (await column(page, '#ports', 2)).every((text) => text === 'customer 1'),
    );
    await page.locator('#ports').getByRole('button', { name: 'Show more' }).click();
    await page.locator('#ports tbody tr').nth(79).waitFor();
  });

  await t.test('a search finds a port by router and description, and opens its chart', async () => {
    await page.fill('#port-search', 'SW105 customer 37');
    await eventually('one port', async () => (await column(page, '#ports', 1)).join() === 'sw105 Gi0/37');
    await page.getByRole('link', { name: 'sw105 Gi0/37' }).click();
    await page.getByRole('heading', { name: 'sw105 Gi0/37' }).waitFor();
    await page
      .locator('#port-facts')
      .getByText(/^customer 37 · ok · 1 Gb\/s · in 3\d\.\d Mb\/s/)
      .waitFor();
    await page.locator('#port .legend').getByText('measured').waitFor();
  });

  await t.test('so it is on a phone', async () => {
    await page.setViewportSize(PHONE);
    await page.goto(daemon.url);
    await assertOnFirstScreen(page, '.tile[data-kind=silent]', 'sw0');
    await page.locator('#ports tbody tr').first().waitFor();
    await assertAccessible(page);
  });
  assert.deepEqual(errors, []);
});
