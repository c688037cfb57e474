// Real processes on loopback for the tests. Each ends with the test that started it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const PATIENCE_MILLIS = 120_000;
export const inModule = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const dashboards = () =>
  readdirSync(inModule('dashboards')).map((name) => JSON.parse(readFileSync(inModule(`dashboards/${name}`), 'utf8')));

/** Asks until the answer is truthy, and returns it. An error counts as not yet. */
export async function eventually(what, ask) {
  let error;
  for (const start = Date.now(); Date.now() - start < PATIENCE_MILLIS; await pause(250)) {
    const answer = await ask().catch((failure) => void (error = failure));
    if (answer) {
      return answer;
    }
  }
  assert.fail(`waited in vain for ${what} (${error ?? 'no error'})`);
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export function startProgram(test, command, args, files = {}, env = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'netkrige-test-'));
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(cwd, name), text));
  const child = spawn(command, args, {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, NETKRIGE_NO_BUILD: '1', ...env },
  });
  let log = '';
  [child.stdout, child.stderr].forEach((stream) => stream.on('data', (text) => (log += text)));
  const ended = once(child, 'exit');
  const stop = async () => {
    child.kill();
    await ended;
    rmSync(cwd, { recursive: true, force: true });
  };
  test.after(stop);
  const until = async (what, isSo) => {
    const isOver = async () => child.exitCode !== null || (await isSo());
    await eventually(what, isOver).catch((error) => assert.fail(`${error.message}\n${log}`));
    assert.equal(child.exitCode, null, log);
  };
  return {
    stop,
    answers: (url, headers) => until(url, async () => (await fetch(url, { headers })).ok),
    prints: (text) => until(text, () => log.includes(text)),
  };
}

export async function startDemo(test, ...flags) {
  const listen = `127.0.0.1:${await freePort()}`;
  await startProgram(test, inModule('../netkrige'), ['demo', '--listen', listen, ...flags]).answers(
    `http://${listen}/readyz`,
  );
  return `http://${listen}`;
}

export async function startDaemon(test, config, { token, checkout = inModule('..'), javaOptions } = {}) {
  const listen = `127.0.0.1:${await freePort()}`;
  const yaml = JSON.stringify({ ...config, http: { listen, token } }, null, 1);
  const daemon = startProgram(
    test,
    join(checkout, 'netkrige'),
    ['run', '--config', 'n.yaml'],
    { 'n.yaml': yaml },
    { NETKRIGE_JAVA_OPTS: javaOptions },
  );
  await daemon.answers(`http://${listen}/readyz`, { Authorization: `Bearer ${token}` });
  return { url: `http://${listen}`, stop: daemon.stop };
}

export async function startInfluxd(test) {
  const listen = `127.0.0.1:${await freePort()}`;
  const config = `reporting-enabled = false
reporting-disabled = true
bind-address = "127.0.0.1:${await freePort()}"
[meta]
dir = "meta"
[data]
dir = "data"
wal-dir = "wal"
[http]
bind-address = "${listen}"
`;
  await startProgram(test, 'influxd', ['-config', 'influxdb.conf'], { 'influxdb.conf': config }).answers(
    `http://${listen}/ping`,
  );
  return `http://${listen}`;
}

/** A page that can reach nothing but `origin`. `errors` collects all that goes wrong in it. */
export async function openPage(test, origin, options = {}) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  test.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
  page.setDefaultTimeout(PATIENCE_MILLIS);
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('dialog', (dialog) => errors.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on('request', (request) => request.url().startsWith(origin) || errors.push(`a request for ${request.url()}`));
  return { page, errors };
}

/**
 * How many pixels of a canvas lie in one see-through fill, by its strongest channel, and how many in
 * two fills at once.
 */
export const fillPixels = (canvas) =>
  canvas.evaluate((element) => {
    const { data } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
    const counts = { red: 0, green: 0, blue: 0, overlap: 0 };
    const alphaAt = (i, rows) => data[i + 3 + 4 * rows * element.width];
    for (let i = 0; i < data.length; i += 4) {
      const channels = [data[i], data[i + 1], data[i + 2]];
      const alpha = alphaAt(i, 0);
      // Lines are see-through at their edges too, but a fill is the same all around.
      const isFill =
        alpha > 30 &&
        alpha < 100 &&
        [alphaAt(i, 3), alphaAt(i - 12, 0), alphaAt(i + 12, 0)].every((each) => each === alpha);
      if (isFill && alpha > 65) {
        counts.overlap++;
      } else if (isFill && Math.max(...channels) - Math.min(...channels) > 80) {
        counts[Object.keys(counts)[channels.indexOf(Math.max(...channels))]]++;
      }
    }
    return counts;
  });
