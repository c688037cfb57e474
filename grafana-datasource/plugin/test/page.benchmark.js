// Times the status page at 500 routers, for each checkout that is named. See docs/http.md.
import { setTimeout as pause } from 'node:timers/promises';
import { backbone } from './networks.js';
import { eventually, openPage, startDaemon } from './rig.js';

const ROUTERS = 500;
const LOADS = 5;
const REFRESHES = 3;
const TARGET_MILLIS = 2000;

// Daemons and browsers share the cores here, and a visitor waits for neither to start.
const DAEMON_START_MILLIS = 30_000;
const BROWSER_START_MILLIS = 2000;

/**
 * Runs in the page. Notes when each drawing of the whole map has been painted, and how long after its refresh
 * began. Every look for a new slot finds one, with rates up to a tenth off, so that nobody waits a minute for it.
 */
function watch(routerCount) {
  const realFetch = window.fetch;
  let startMillis = 0;
  window.paintMillis = [];
  const varied = (link) => {
    const factor = 0.9 + 0.2 * Math.random();
    ['bps', 'lower', 'upper', 'utilization'].forEach((key) => (link[key] &&= factor * link[key]));
    return link;
  };
  window.fetch = async (url, options) => {
    if (url.includes('health') && window.paintMillis.length > 0) {
      startMillis = performance.now();
    }
    const answer = await realFetch(url, options);
    if (/links\??$/.test(url)) {
      const links = await answer.json();
      answer.json = async () => links.map(varied);
    }
    return url.endsWith('links?top=1') ? Response.json([{ time: String(Math.random()) }]) : answer;
  };
  let noted = -1;
  const observer = new MutationObserver((changes) => {
    const map = document.getElementById('map');
    const isDrawn =
      changes.some(({ target }) => map?.contains(target)) && map.querySelectorAll('.router').length === routerCount;
    if (isDrawn && noted !== startMillis) {
      noted = startMillis;
      requestAnimationFrame(() => setTimeout(() => window.paintMillis.push(performance.now() - noted)));
    }
  });
  observer.observe(document, { childList: true, subtree: true });
}

async function withCleanUp(work) {
  const endings = [];
  try {
    return await work({ after: (ending) => endings.unshift(ending) });
  } finally {
    for (const ending of endings) {
      await ending();
    }
  }
}

/** In a new browser: the first paint, then each refresh. */
const visit = (url) =>
  withCleanUp(async (run) => {
    const { page } = await openPage(run, url);
    await page.addInitScript(watch, ROUTERS);
    await pause(BROWSER_START_MILLIS);
    await page.goto(url);
    await page.waitForFunction((count) => window.paintMillis.length > count, REFRESHES, { polling: 1000 });
    return page.evaluate(() => window.paintMillis);
  });

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

await withCleanUp(async (run) => {
  const checkouts = process.argv.slice(2);
  const { config } = await backbone(run, ROUTERS);
  const daemons = [];
  for (const [i, checkout] of checkouts.entries()) {
    const own = { ...config, influxdb: { ...config.influxdb, database: `netkrige${i}` } };
    const { url } = await startDaemon(run, own, { checkout });
    await eventually('the present', async () => (await (await fetch(`${url}/api/v1/health`)).json())[0].ok);
    daemons.push({ checkout, url, visits: [] });
  }
  await pause(DAEMON_START_MILLIS);
  // In turns, so that all meet the same load on the machine.
  for (let load = 0; load < LOADS; load++) {
    for (const { url, visits } of daemons) {
      visits.push(await visit(url));
    }
  }
  for (const { checkout, visits } of daemons) {
    const first = visits.map(([millis]) => millis);
    const refresh = median(visits.flatMap((millis) => millis.slice(1)));
    console.log(
      `${checkout}: usable after ${first.map(Math.round).join(', ')} ms;`,
      `a refresh takes a median of ${refresh.toFixed(0)} ms`,
    );
  }
  console.log(`Target: usable within ${TARGET_MILLIS} ms.`);
  process.exitCode = daemons[0].visits.every(([millis]) => millis <= TARGET_MILLIS) ? 0 : 1;
});
