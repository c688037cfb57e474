// The status page in Chromium, served by real daemons.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { parse } from 'yaml';
import { eventually, fillPixels, inModule, openPage, startDaemon, startDemo, startInfluxd } from './rig.js';

const MARKUP = '<img src=x onerror=alert(1)>';

/** Clicks a link's arrowhead with the mouse, and waits for its chart. */
async function openLink(page, name) {
  const tip = page.locator(`.link[data-link=${JSON.stringify(name)}] .tip`);
  await page.locator('#map').scrollIntoViewIfNeeded();
  const box = await eventually('the arrow', () => tip.boundingBox());
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
  await page.getByRole('heading', { name: name.replace('->', ' → '), exact: true }).waitFor();
  await eventually('a band', async () => (await fillPixels(page.locator('#chart canvas'))).blue > 1000);
}

const column = (page, n) => page.locator(`#links tbody td:nth-child(${n})`).allTextContents();

test('the page of the demo', async (t) => {
  const demo = await startDemo(t);
  const { page, errors } = await openPage(t, demo);
  await page.goto(demo);
  const virtual = (await (await fetch(`${demo}/api/v1/links?kind=virtual&top=3`)).json()).at(-1).link;

  await t.test('a click on a virtual link opens its chart, with band, forecast and truth', async () => {
    await openLink(page, virtual);
    assert.match(await page.textContent('#facts'), /Estimate≈[\d.]+ [GM]b\/s95% band/);
    assert.match(await page.textContent('#chart-legend'), /simulated truth.*estimate.*forecast.*95% band/);
    assert.ok(await page.getByText('all traffic is simulated').isVisible());
  });

  await t.test("a slow link's chart has its readings under the estimate", async () => {
    await openLink(page, 'chicago->atlanta');
    await eventually('the steps', async () => /slow readings.*estimate/.test(await page.textContent('#chart-legend')));
    assert.ok(await page.getByText('read less often than the slots').isVisible());
  });

  await t.test('estimates differ by more than colour', async () => {
    const dashOf = (kind) =>
      eventually(kind, () =>
        page
          .locator(`.link.${kind} .shaft`)
          .first()
          .evaluate((path) => getComputedStyle(path).strokeDasharray),
      );
    assert.equal(await dashOf('measured'), 'none');
    assert.notEqual(await dashOf('virtual'), 'none');
  });

  await t.test('the table sorts and filters', async () => {
    await page.getByRole('button', { name: 'Link', exact: true }).first().click();
    assert.match((await column(page, 1))[0], /^atlanta → chicago/);
    await page.getByRole('button', { name: 'Link' }).first().click();
    assert.match((await column(page, 1))[0], /^washington → new-york/);
    await page.selectOption('#kind-filter', 'virtual');
    assert.deepEqual(new Set(await column(page, 5)), new Set(['virtual']));
  });

  await t.test('it updates by itself', async () => {
    const before = await page.textContent('#updated');
    await eventually('a new slot', async () => (await page.textContent('#updated')) !== before);
  });

  await t.test('it follows a dark theme, and fits a phone', async () => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    assert.notEqual(await background(), light);
    await page.setViewportSize({ width: 375, height: 700 });
    await eventually('no sideways scrolling', () => page.evaluate(() => document.documentElement.scrollWidth <= 375));
  });
  assert.deepEqual(errors, []);
});

/** Half an hour of Telegraf's counters for the port e0 of each router, and a little of the future. */
async function writeCounters(influxd, routers) {
  const now = 60 * Math.floor(Date.now() / 60_000);
  const lines = routers.flatMap((router) =>
    Array.from({ length: 40 }, (_, minute) => {
      const octets = Math.round(1e12 + 2e10 * minute + 3e9 * Math.sin(minute));
      const tag = router.replace(/[ =,]/g, '\\$&');
      return `interface,agent_host=${tag},ifName=e0 ifHCInOctets=${octets}i,ifHCOutOctets=${octets}i ${now + 60 * (minute - 30)}`;
    }),
  );
  await fetch(`${influxd}/query?q=CREATE+DATABASE+telegraf`, { method: 'POST' });
  assert.equal(
    (await fetch(`${influxd}/write?db=telegraf&precision=s`, { method: 'POST', body: lines.join('\n') })).status,
    204,
  );
  return { interval: '1m', influxdb: { url: influxd, telegraf: {} } };
}

test('a daemon with a token, and a router that is named in markup', async (t) => {
  const influxd = await startInfluxd(t);
  const config = {
    ...(await writeCounters(influxd, [MARKUP])),
    routers: { [MARKUP]: { address: '127.0.0.1' }, b: {}, c: {} },
    links: [
      { from: MARKUP, to: 'b', from_interface: 'e0', capacity: '10G' },
      { from: MARKUP, to: 'c', capacity: '10G' },
    ],
  };
  const daemon = await startDaemon(t, config, 'open-sesame');
  const { page, errors } = await openPage(t, daemon.url);
  await page.goto(daemon.url);

  await t.test('asks for the token', async () => {
    await page.fill('#token', 'wrong');
    await page.keyboard.press('Enter');
    await page.getByText('That token is wrong').waitFor();
    await page.fill('#token', 'open-sesame');
    await page.keyboard.press('Enter');
    await page.locator('#facts dd').first().waitFor();
    assert.deepEqual(
      errors.splice(0).filter((error) => !error.includes('401')),
      [],
    );
  });

  await t.test('lists findings as text, and only if there are any', async () => {
    const finding = { type: 'port_speed', subject: MARKUP, message: MARKUP, since: '2026-03-01T00:00:00Z' };
    for (const findings of [[], [finding]]) {
      await page.route('**/api/v1/findings*', (route) => route.fulfill({ json: findings }));
      await page.reload();
      await page.locator('#facts dd').first().waitFor();
      assert.equal(await page.locator('#finding-card').isVisible(), findings.length > 0);
    }
    assert.ok((await page.textContent('#findings li')).includes(`: ${MARKUP} (port_speed, since `));
  });

  await t.test('keeps the name as text', async () => {
    await openLink(page, `c->${MARKUP}`);
    await openLink(page, `${MARKUP}->c`);
    assert.ok((await page.textContent('#routers')).includes(MARKUP));
    assert.equal(await page.locator('main img').count(), 0);
    assert.deepEqual(errors, []);
  });

  await t.test("the alert rules' queries run on what it wrote", async () => {
    const { groups } = parse(readFileSync(inModule('provisioning/alerting/netkrige.yaml'), 'utf8'));
    // This traffic has no anomaly, so one point is written as the daemon would.
    const body = 'netkrige_event,link=b->c,type=surge open=t,age_seconds=20';
    await eventually(
      'the database',
      async () => (await fetch(`${influxd}/write?db=netkrige`, { method: 'POST', body })).ok,
    );
    for (const { uid, data } of groups[0].rules) {
      const q = data[0].model.query.replace('$timeFilter', 'time > now() - 1h');
      await eventually(uid, async () => {
        const { results } = await (
          await fetch(`${influxd}/query?${new URLSearchParams({ db: 'netkrige', q })}`)
        ).json();
        return results[0].series.every(({ values }) => typeof values[0][1] === 'number');
      });
    }
  });

  await t.test('says so when the daemon is gone', async () => {
    await daemon.stop();
    await page.getByText('what is shown may be old').waitFor();
  });
});

test('500 routers with no locations are spread out, and can be searched', async (t) => {
  const names = Array.from({ length: 500 }, (_, i) => `r${i}`);
  const polled = names.filter((_, i) => i % 25 === 1);
  const cable = (i, step, more) =>
    i + step < 500 ? [{ from: names[i], to: names[i + step], capacity: '10G', ...more }] : [];
  const config = {
    ...(await writeCounters(await startInfluxd(t), polled)),
    routers: Object.fromEntries(names.map((name) => [name, polled.includes(name) ? { address: '127.0.0.1' } : {}])),
    links: names.flatMap((_, i) => [
      ...(i % 25 < 24 ? cable(i, 1, { from_interface: 'e0' }) : []),
      ...(i % 2 ? cable(i, 25) : []),
    ]),
  };
  // The picture does not need a trained model.
  config.influxdb.read_history = '2m';
  const daemon = await startDaemon(t, config);
  const { page, errors } = await openPage(t, daemon.url);
  await page.goto(daemon.url);
  await eventually('the map', async () => (await page.locator('.router').count()) === 500);
  const cells = await page
    .locator('.router circle')
    .evaluateAll((all) => all.map((c) => [c.cx, c.cy].map((at) => Math.round(at.baseVal.value / 6)).join()));
  assert.ok(new Set(cells).size > 450, `${new Set(cells).size} places`);
  assert.equal((await column(page, 1)).length, 30);
  await page.fill('#link-filter', 'r321->r322');
  await page.getByRole('link', { name: 'r321 → r322' }).click();
  await page.getByRole('heading', { name: 'r321 → r322' }).waitFor();
  await page.getByRole('button', { name: 'Zoom in' }).click({ clickCount: 3 });
  await page.locator('.router text').first().waitFor();
  assert.deepEqual(errors, []);
});

test('the map tells LANs, providers, areas and the overload bit apart', async (t) => {
  const cable = (from, to, area) => ({ from, to, capacity: '10G', typical: '2G', area });
  const daemon = await startDaemon(t, {
    interval: '1s',
    routers: { a: {}, b: {}, spare: { overload: true }, site: {}, lan: { segment: true }, isp: { upstream: true } },
    links: [
      ...['a', 'b', 'spare'].map((router) => cable(router, 'lan')),
      cable('a', 'isp'),
      cable('a', 'site', 1),
      cable('b', 'site', 1),
    ],
  });
  const { page, errors } = await openPage(t, daemon.url);
  await page.goto(daemon.url);
  await page.locator('#map .router.segment rect').waitFor();
  for (const [shape, title] of [
    ['.router.upstream:has(path)', 'isp: upstream'],
    ['.router:has(.overload)', 'spare: unpolled; overload bit'],
    ['.area', 'area 1'],
  ]) {
    assert.deepEqual(await page.locator(`#map ${shape} title`).allTextContents(), [title]);
  }
  assert.equal(await page.textContent('#shapes'), 'LANprovideroverload bitarea 1');
  assert.deepEqual(errors, []);
});
