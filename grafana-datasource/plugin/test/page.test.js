// The status page in Chromium, served by real daemons.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { parse } from 'yaml';
import { telegraf } from './networks.js';
import { assertAccessible, assertOnFirstScreen, column, openLink, PHONE } from './page.js';
import { eventually, inModule, openPage, startDaemon, startDemo } from './rig.js';

const MARKUP = '<img src=x onerror=alert(1)>';

test('the demo, with a cut cable', async (t) => {
  const demo = await startDemo(t, '--scene', 'cut');
  const { page, errors } = await openPage(t, demo);
  await page.goto(demo);
  const virtual = (await (await fetch(`${demo}/api/v1/links?kind=virtual&top=3`)).json()).at(-1).link;

  await t.test('the cut is on the first screen: in a tile, on the map and in the chart', async () => {
    await assertOnFirstScreen(page, '.tile[data-kind=down]', /✕ 1 cable down.*kansas-city ↔ houston since \d/);
    await assertOnFirstScreen(page, '#map .pill.down >> nth=0', /✕ down/);
    await assertOnFirstScreen(page, '#cable-name', /kansas-city ↔ houston/);
    assert.match(await page.textContent('#weathermap .legend'), /✕ down/);
    assert.deepEqual((await column(page, '#links', 2)).slice(0, 2), ['✕ down', '✕ down']);
    await assertAccessible(page);
  });

  await t.test('a cable has both directions, with the figures that the API gives, and its ports', async () => {
    await openLink(page, 'kansas-city->salt-lake');
    assert.deepEqual(await page.locator('#cable .name').allTextContents(), [
      '↑ kansas-city → salt-lake',
      '↓ salt-lake → kansas-city',
    ]);
    const answer = page.waitForResponse(/percentiles/);
    await page.locator('#cable').getByRole('button', { name: '24h' }).click();
    await page.getByRole('columnheader', { name: '95th, 24h' }).waitFor();
    const rows = await (await answer).json();
    for (const [position, key] of [
      [4, 'p95_bps'],
      [5, 'peak_bps'],
    ]) {
      const shown = await column(page, '#directions', position);
      rows.forEach((row, i) =>
        assert.ok(Math.abs((parseFloat(shown[i]) * 1e9) / row[key] - 1) < 0.02, `${shown[i]} for ${row[key]}`),
      );
    }
    await page.locator('#cable').getByRole('button', { name: '1h' }).click();
    // The demo's past is made up without polls, so ports appear with the first real slot.
    await page.locator('#cable .end a').first().waitFor();
    const ends = await page.locator('#cable .end').allTextContents();
    assert.deepEqual(ends, [
      'kansas-city to-salt-lake Backbone to salt-lake, circuit 105',
      'salt-lake to-kansas-city (not read)',
    ]);
  });

  await t.test('a chosen link has its largest flows and its worst failure', async () => {
    await page.getByRole('heading', { name: 'Largest flows on kansas-city → salt-lake' }).waitFor();
    await page.locator('#flows tbody tr').nth(4).waitFor();
    assert.ok((await column(page, '#flows', 2)).every((text) => text.startsWith('≈')));
    // With the cable to houston cut, this one is all that is left of the northern path.
    await page
      .locator('#failures')
      .getByText(/cable (los-angeles ↔ houston|houston ↔ atlanta)|router houston/)
      .first()
      .waitFor();
  });

  await t.test('a click on a virtual link opens its chart, with band, forecast and truth', async () => {
    await openLink(page, virtual);
    assert.match((await column(page, '#directions', 2))[0], /^≈[\d.]+ [GM]b\/s[\d.]+ – [\d.]+ [GM]b\/s$/);
    assert.match(await page.textContent('#cable .legend'), /95% band.*simulated truth.*estimate.*forecast/);
    assert.ok(await page.getByText('all traffic is simulated').isVisible());
  });

  await t.test("a slow link's chart has its readings under the estimate", async () => {
    await openLink(page, 'chicago->atlanta');
    await eventually('the steps', async () => /slow readings.*estimate/.test(await page.textContent('#cable .legend')));
    assert.ok(await page.getByText('its own slow readings').isVisible());
  });

  await t.test('an arrow under the mouse gives its rate and band', async () => {
    await page.locator('.link[data-link="chicago->atlanta"] .tip').hover();
    assert.match(await page.getAttribute('#weathermap', 'title'), /^chicago → atlanta .*\n≈.*95% band/);
    await page.locator('h1').hover();
    assert.equal(await page.getAttribute('#weathermap', 'title'), '');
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
    assert.match((await column(page, '#links', 1))[0], /^atlanta → chicago/);
    await page.getByRole('button', { name: 'Link' }).first().click();
    assert.match((await column(page, '#links', 1))[0], /^washington → new-york/);
    await page.selectOption('#kind-filter', 'virtual');
    assert.deepEqual(new Set(await column(page, '#links', 5)), new Set(['virtual']));
  });

  await t.test('the keyboard finds a router, opens its link, and reads the chart', async () => {
    await page.focus('#router-search');
    await page.keyboard.type('SEAT');
    await page.keyboard.press('Enter');
    await page.locator('.router[data-router=seattle] .found').waitFor();
    const tabTo = (selector) =>
      eventually(selector, async () => {
        await page.keyboard.press('Tab');
        return page.locator(`${selector}:focus`).count();
      });
    await tabTo('#found a');
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'seattle ↔ los-angeles' }).waitFor();
    await tabTo('#cable .chart');
    await page.keyboard.press('ArrowLeft');
    await page
      .locator('#cable .readout')
      .getByText(/seattle → los-angeles: measured \d/)
      .waitFor();
  });

  await t.test('a drawing that is changed equals one that is made anew', async () => {
    const differing = await page.evaluate(async () => {
      const { redraw, svg } = await import('./static/drawing.js');
      let seed = 1;
      const below = (bound) => (seed = (seed * 48_271) % 2_147_483_647) % bound;
      const shapes = (depth) =>
        Array.from({ length: below(5) }, () => {
          const attributes = { ['xy'[below(2)]]: below(3) };
          return depth > 0 && below(2)
            ? svg('g', attributes, ...shapes(depth - 1))
            : svg(['text', 'title'][below(2)], attributes, `<b>${below(3)}`);
        });
      const changed = document.createElement('div');
      let before = [];
      return [...Array(200).keys()].filter(() => {
        const next = shapes(2);
        const anew = document.createElement('div');
        redraw(anew, structuredClone(next), []);
        redraw(changed, next, before);
        before = next;
        return !changed.isEqualNode(anew) || changed.querySelector('b');
      });
    });
    assert.deepEqual(differing, []);
  });

  await t.test('it updates by itself, and leaves the keyboard where it was', async () => {
    await page.focus('.tile a');
    const before = await page.textContent('#updated');
    await eventually('a new slot', async () => (await page.textContent('#updated')) !== before);
    assert.equal(await page.locator('.tile a:focus').count(), 1);
  });

  await t.test('it follows a dark theme, and fits a phone', async () => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    assert.notEqual(await background(), light);
    await assertAccessible(page);
    await page.setViewportSize(PHONE);
    await page.goto(demo);
    await assertOnFirstScreen(page, '.tile[data-kind=down]', /1 cable down/);
    const estimate = page.locator('#links tbody tr', { hasText: 'chicago → new-york' });
    for (const text of [/^[\d.]+ – [\d.]+ [GM]b\/s$/, 'virtual']) {
      const { x, width } = await eventually(text, () => estimate.getByText(text).boundingBox());
      assert.ok(x >= 0 && x + width <= PHONE.width, `${text} lies from ${x} to ${x + width}`);
    }
    await assertAccessible(page);
  });
  assert.deepEqual(errors, []);
});

test('a daemon with a token, and a router that is named in markup', async (t) => {
  const config = {
    ...(await telegraf(t, [{ router: MARKUP, name: 'e0', inBps: 2e9, outBps: 3e9 }])),
    routers: { [MARKUP]: { address: '127.0.0.1' }, b: {}, c: {} },
    links: [
      { from: MARKUP, to: 'b', from_interface: 'e0', capacity: '10G' },
      { from: MARKUP, to: 'c', capacity: '10G', typical: '1G' },
    ],
  };
  const influxd = config.influxdb.url;
  const daemon = await startDaemon(t, config, { token: 'open-sesame' });
  const { page, errors } = await openPage(t, daemon.url);
  await page.goto(daemon.url);

  await t.test('asks for the token', async () => {
    await page.fill('#token', 'wrong');
    await page.keyboard.press('Enter');
    await page.getByText('That token is wrong').waitFor();
    await page.fill('#token', 'open-sesame');
    await page.keyboard.press('Enter');
    await page.locator('#directions td').first().waitFor();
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
      await page.locator('#directions td').first().waitFor();
      assert.equal(await page.locator('.tile[data-kind=findings]').isVisible(), findings.length > 0);
    }
    assert.ok(
      (await page.textContent('.tile[data-kind=findings] li')).includes(`${MARKUP} ${MARKUP} (port_speed, since `),
    );
  });

  await t.test('keeps the name as text', async () => {
    await openLink(page, `c->${MARKUP}`);
    await openLink(page, `${MARKUP}->c`);
    assert.ok((await page.textContent('#routers')).includes(MARKUP));
    assert.equal(await page.locator('main img').count(), 0);
    assert.deepEqual(errors, []);
  });

  /** Changes each row of a route's answers, from the next load on. */
  const alter = (path, change, headers = {}) =>
    page.route(`**/api/v1/${path}?*`, async (route) => {
      const rows = await (await route.fetch()).json();
      await route.fulfill({ json: rows.map(change), headers });
    });

  await t.test("keeps a port's description and a notice as text", async () => {
    await alter('interfaces', (port) => ({ ...port, description: MARKUP }));
    await alter('traffic', (row) => row, { 'Netkrige-Notices': JSON.stringify([MARKUP]) });
    await page.reload();
    await page.locator('#cable .notices').getByText(MARKUP).waitFor();
    await page.locator('#ports a').click();
    await page.locator('#port-facts').getByText(MARKUP).waitFor();
    assert.deepEqual(await column(page, '#ports', 2), [MARKUP]);
    assert.equal(await page.locator('main img').count(), 0);
    assert.deepEqual(errors, []);
  });

  await t.test("a router's warning has a tile, and a link that does not exist a lasting message", async () => {
    await alter('routers', (router) => ({ ...router, problem: 'no interface e9' }));
    await page.goto(`${daemon.url}/#link=nope`);
    await page.locator('.tile[data-kind=warnings]').getByText('no interface e9').waitFor();
    await page.waitForResponse(/percentiles/);
    assert.equal(await page.textContent('#warning'), 'There is no link nope.');
    await page.goto(daemon.url);
  });

  await t.test('gives no all-clear while slots are late', async () => {
    await page.locator('#calm').getByText('No cable is known to be down').waitFor();
    await alter('health', (check) => ({ ...check, ok: check.ok && check.component !== 'slots' }));
    await page.locator('.tile[data-kind=daemon]').waitFor();
    assert.doesNotMatch(await page.textContent('#calm'), /✓/);
    await page.unrouteAll({ behavior: 'wait' });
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
  assert.equal(await page.textContent('#shapes'), 'router that is not polledLANprovideroverload bitarea 1');
  assert.deepEqual(errors, []);
});

test('a router with no location is not put where its cable hides another', async () => {
  const { layOut } = await import(inModule('src/main/resources/netkrige/datasource/page/layout.js'));
  const routers = [0, 1].map((longitude, i) => ({ router: 'ab'[i], latitude: 0, longitude })).concat({ router: 'c' });
  routers.push({ router: 'd', latitude: 0, longitude: 3 });
  const cables = ['ab', 'ac', 'bc', 'cd'].flatMap(([a, b]) => [
    { src: a, dst: b },
    { src: b, dst: a },
  ]);
  const places = layOut(routers, cables);
  assert.equal(Math.hypot(places.get('b').x - 1, places.get('b').y), 0);
  assert.ok(Math.abs(places.get('c').y) > 0.3, JSON.stringify(places.get('c')));
});

test('an estimate that tells little is grey and unknown, and comes last', async (t) => {
  const daemon = await startDaemon(t, {
    ...(await telegraf(t, [{ router: 'a', name: 'e0', inBps: 3e9, outBps: 4e9 }])),
    routers: { a: { address: '127.0.0.1' }, b: {}, c: {} },
    links: [
      { from: 'a', to: 'b', from_interface: 'e0', capacity: '10G' },
      { from: 'b', to: 'c', capacity: '2G' },
    ],
  });
  await eventually('an estimate above the readings', async () => {
    const [ab, ba, bc] = await (await fetch(`${daemon.url}/api/v1/links`)).json();
    return ab.bps > 0 && bc.utilization > Math.max(ab.utilization, ba.utilization);
  });
  const { page, errors } = await openPage(t, daemon.url);
  await page.goto(daemon.url);
  await page.locator('#calm').getByText('? 2 links unknown').waitFor();
  const loads = await column(page, '#links', 2);
  assert.deepEqual(
    loads.map((text) => text.replace(/\d+/, 'N')),
    ['N%', 'N%', 'unknown', 'unknown'],
  );
  assert.equal(await page.locator('.tile:is([data-kind=overloaded], [data-kind=at-risk])').count(), 0);
  const colour = await page.locator('.link[data-link="b->c"] .shaft').evaluate((path) => getComputedStyle(path).stroke);
  assert.equal(colour, 'rgb(138, 147, 163)');
  await page.getByRole('link', { name: 'b → c' }).first().click();
  await page.locator('#failures').getByText('leaves traffic with no path').waitFor();
  assert.ok((await column(page, '#failures', 3)).every((text) => text.startsWith('unknown')));
  assert.deepEqual(errors, []);
});
