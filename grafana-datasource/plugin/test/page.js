// What the tests of the status page do with it, and ask of it.
import assert from 'node:assert/strict';
import axe from 'axe-core';
import { eventually, fillPixels } from './rig.js';

export const PHONE = { width: 375, height: 667 };

export const column = (page, table, n) => page.locator(`${table} tbody td:nth-child(${n})`).allTextContents();

/** Clicks a link's arrowhead with the mouse, and waits for its chart. */
export async function openLink(page, name) {
  const tip = page.locator(`.link[data-link=${JSON.stringify(name)}] .tip`);
  await page.locator('#map').scrollIntoViewIfNeeded();
  const box = await eventually('the arrow', () => tip.boundingBox());
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
  await page.getByRole('heading', { name: name.replace('->', ' ↔ '), exact: true }).waitFor();
  await eventually('a band', async () => (await fillPixels(page.locator('#cable canvas'))).blue > 500);
}

/** The element has the text, and lies whole in the window of a page that is not scrolled. */
export async function assertOnFirstScreen(page, selector, text) {
  const element = page.locator(selector).filter({ hasText: text });
  const { x, y, width, height } = await eventually(`${selector} with ${text}`, () => element.boundingBox());
  const window = page.viewportSize();
  assert.equal(await page.evaluate(() => scrollY), 0);
  assert.ok(
    x >= 0 && y >= 0 && x + width <= window.width && y + height <= window.height,
    `${selector} is at ${x}, ${y}`,
  );
}

/** By axe-core's rules, and with no need to scroll sideways. */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    [],
  );
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= page.viewportSize().width);
}
