// The built plugin, with Grafana's libraries in Chromium, against the running demo.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { test } from 'node:test';
import { build } from 'esbuild';
import { dashboards, eventually, fillPixels, inModule, openPage, startDaemon, startDemo } from './rig.js';

/** Serves the host and the plugin, and forwards /NAME to each daemon as Grafana's datasource proxy does. */
async function startHost(t, daemons) {
  const bundle = await build({
    entryPoints: [inModule('plugin/test/host.jsx')],
    bundle: true,
    write: false,
    outdir: '/',
    loader: { '.ttf': 'empty' },
    define: { 'process.env': '{"NODE_ENV":"production"}', 'process.env.NODE_ENV': '"production"', global: 'window' },
    logLevel: 'error',
  });
  const output = (ending) => bundle.outputFiles.find(({ path }) => path.endsWith(ending)).contents;
  const files = {
    '/': [
      'text/html',
      '<meta charset=utf-8><link rel=stylesheet href=host.css><main></main><script src=host.js></script><script src=module.js></script>',
    ],
    '/host.js': ['text/javascript', output('.js')],
    '/host.css': ['text/css', output('.css')],
    '/module.js': ['text/javascript', readFileSync(inModule('plugin/dist/module.js'))],
  };
  const server = createServer((incoming, outgoing) => {
    const [, name, ...path] = incoming.url.split('/');
    if (name in daemons) {
      const forward = (answer) =>
        answer.statusCode === 401
          ? answer.resume().on('end', () => outgoing.writeHead(400).end('Authentication to data source failed'))
          : answer.pipe(outgoing.writeHead(answer.statusCode));
      incoming.pipe(request(`${daemons[name]}/${path.join('/')}`, { method: incoming.method }, forward));
    } else {
      // All else that Grafana's components ask for is an icon.
      const [type, body] = files[incoming.url] ?? ['image/svg+xml', '<svg xmlns="http://www.w3.org/2000/svg"/>'];
      outgoing.writeHead(200, { 'Content-Type': type }).end(body);
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** In the browser: whether a panel's queries all give numbers or rows, for some choice of a single-value variable. */
async function hasData({ dashboard, targets }) {
  const { variables, listVariable, run } = window.host;
  const choose = async ([variable, ...rest]) => {
    if (!variable) {
      const frames = await run(targets, dashboard.time);
      const isFilled = ({ fields }) => fields.slice(1).some(({ values }) => values.some((value) => value !== null));
      return targets.every(({ refId }) => frames.some((frame) => frame.refId === refId && isFilled(frame)));
    }
    const values = await listVariable(variable.query);
    for (const choice of variable.multi ? [values] : values) {
      variables[variable.name] = choice;
      if (values.length > 0 && (await choose(rest))) {
        return true;
      }
    }
    return false;
  };
  return choose(dashboard.templating.list.filter(({ type }) => type === 'query'));
}

test("dist/ has the files that Grafana's validator asks for", () => {
  const files = ['LICENSE', 'README.md', 'logo.svg', 'module.js', 'module.js.map', 'plugin.json'];
  assert.deepEqual(readdirSync(inModule('plugin/dist')).sort(), files);
});

test('the plugin', async (t) => {
  const demo = await startDemo(t);
  const unpolled = { routers: { a: {}, b: {} }, links: [{ from: 'a', to: 'b', capacity: '10G', typical: '2G' }] };
  const locked = await startDaemon(t, { ...unpolled, interval: '1s' }, { token: 'a-token-that-grafana-lacks' });
  const origin = await startHost(t, { proxy: demo, locked: locked.url });
  const { page, errors } = await openPage(t, origin);
  await page.addInitScript(
    () => (window.grafanaBootData = { settings: { featureToggles: {} }, user: {}, navTree: [] }),
  );
  await page.goto(origin);
  const virtual = (await (await fetch(`${demo}/api/v1/links?kind=virtual&top=2`)).json()).map(({ link }) => link);

  await t.test('draws the bands of two links that are picked in the query editor', async () => {
    const pick = async (label, text) => {
      await page.getByLabel(label, { exact: true }).click();
      await page.getByLabel(label, { exact: true }).fill(text);
      await page
        .getByRole('option', { name: label === 'Link' ? `${text} (virtual)` : text })
        .first()
        .click();
    };
    const canvas = page.locator('canvas');
    await pick('Show', 'Traffic');
    await pick('Link', virtual[0]);
    await eventually('one band alone', async () => {
      const pixels = await fillPixels(canvas);
      return pixels.blue > 10_000 && pixels.red + pixels.overlap < 100;
    });
    await pick('Link', virtual[1]);
    // The second band is orange, and may lie partly or wholly on the first.
    await eventually('both bands', async () => {
      const pixels = await fillPixels(canvas);
      return pixels.blue + pixels.overlap > 5000 && pixels.red + pixels.overlap > 5000;
    });
    for (const link of virtual) {
      await page.getByText(`${link} (estimate)`).waitFor();
    }
    assert.deepEqual(await page.evaluate(() => window.host.query), {
      refId: 'A',
      target: 'traffic',
      payload: { link: virtual },
    });
    assert.deepEqual(errors, []);
  });

  await t.test('keeps the token among the secrets', async () => {
    await page.locator('#netkrige-url').fill('http://127.0.0.1:9470/grafana');
    await page.locator('#netkrige-token').fill('s3cret');
    const { secureJsonData, ...visible } = await page.evaluate(() => window.host.options);
    assert.deepEqual(secureJsonData, { httpHeaderValue1: 'Bearer s3cret' });
    assert.deepEqual(visible.jsonData, { httpHeaderName1: 'Authorization' });
    assert.doesNotMatch(JSON.stringify(visible), /s3cret/);
  });

  await t.test('checks its health, and says what is wrong', async () => {
    const check = (url) => page.evaluate((at) => window.host.sourceAt(at).testDatasource(), url);
    assert.match((await check('/proxy/grafana/')).message, /26 links, \d+ of them virtual/);
    assert.deepEqual(await check('/proxy'), {
      status: 'error',
      message: "no such route; a datasource's URL ends in /grafana",
    });
    assert.match((await check('/locked/grafana')).message, /the token is missing or wrong/);
  });

  await t.test('gives the map every field that its layer names, and colours that Grafana reads', async () => {
    const { targets, options } = dashboards()
      .flatMap(({ panels }) => panels)
      .find(({ type }) => type === 'geomap');
    const { style, edgeStyle } = options.layers[0].config;
    const frames = await page.evaluate((queries) => {
      window.host.variables.router = '*';
      return window.host.run(queries);
    }, targets);
    assert.deepEqual(
      frames.map(({ name }) => name),
      ['nodes', 'edges'],
    );
    assert.equal(frames[1].length, 13);
    for (const [i, { size, color, text }] of [style, edgeStyle].entries()) {
      const fieldOf = ({ field }) => frames[i].fields.find(({ name }) => name === field);
      assert.ok(fieldOf(size).values.every((value) => value > 0));
      assert.ok(fieldOf(text).values.every((value) => value.length > 0));
      assert.deepEqual(
        await page.evaluate((field) => window.host.colorsOf(field), fieldOf(color)),
        fieldOf(color).values,
      );
    }
  });

  for (const dashboard of dashboards()) {
    await t.test(`gets data for every query of "${dashboard.title}", in units that Grafana knows`, async () => {
      const units = await page.evaluate(() => window.host.units);
      const annotations = dashboard.annotations.list.map(({ name, target }) => ({ title: name, targets: [target] }));
      for (const { title, targets, fieldConfig } of [
        ...dashboard.panels.flatMap((panel) => panel.panels ?? panel),
        ...annotations,
      ]) {
        // The demo's config is right, so it has no findings. Their query must still be answered.
        if (title !== 'Findings') {
          await eventually(`data in "${title}"`, () => page.evaluate(hasData, { dashboard, targets }));
        }
        const frames = await page.evaluate((queries) => window.host.run(queries), targets);
        const configs = [
          fieldConfig?.defaults ?? {},
          ...frames.flatMap(({ fields }) => fields.map(({ config }) => config)),
        ];
        assert.deepEqual(
          configs.filter(({ unit }) => unit && !units.includes(unit)),
          [],
        );
      }
    });
  }
});
