// The dashboards, as literals of Grafana's schema types, through the TypeScript compiler.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import ts from 'typescript';
import { dashboards, inModule } from './rig.js';

const PRELUDE = `
import type { Dashboard, GraphFieldConfig, OptionsWithLegend, OptionsWithTooltip } from '@grafana/schema';
// JSON has the strings where the types have enums of strings.
type Plain<T> = T extends string ? \`\${T}\` : T extends object ? { [K in keyof T]: Plain<T[K]> } : T;
// The schema leaves the query of an annotation to its datasource.
type Board = Plain<Dashboard>;
`;

function literals(dashboard) {
  const charts = dashboard.panels.filter(({ type }) => type === 'timeseries');
  const annotations = { list: dashboard.annotations.list.map((each) => ({ ...each, target: undefined })) };
  return [
    ['Board', { ...dashboard, annotations }],
    ...charts.map(({ fieldConfig }) => ['Plain<GraphFieldConfig>', fieldConfig.defaults.custom]),
    ...charts.map(({ options }) => ['Plain<OptionsWithLegend & OptionsWithTooltip>', options]),
  ];
}

function complaints(boards) {
  const path = inModule('plugin/test/dashboards.ts');
  const text =
    PRELUDE +
    boards
      .flatMap(literals)
      .map(([type, value], i) => `const value${i}: ${type} = ${JSON.stringify(value, null, 1)};`)
      .join('\n');
  const options = {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === path ? text : readFile(name));
  return ts
    .getPreEmitDiagnostics(ts.createProgram([path], options, host))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

test("the dashboards fit Grafana's schema types", () => {
  assert.equal(dashboards().length, 4);
  assert.deepEqual(complaints(dashboards()), []);
});

test('those types catch a misspelt key, a wrong type and a bad choice', () => {
  const [first, second, third] = dashboards().filter(({ panels }) => panels.some(({ type }) => type === 'timeseries'));
  first.panels[0].titel = 'x';
  second.refresh = 10;
  third.panels.find(({ type }) => type === 'timeseries').fieldConfig.defaults.custom.showPoints = 'rarely';
  const found = complaints([first, second, third]).join('\n');
  [/titel/, /'number' is not assignable/, /rarely/].forEach((mistake) => assert.match(found, mistake));
});

/** Every object in a dashboard, at any depth. */
const partsOf = (value) =>
  value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(partsOf)] : [];

for (const dashboard of dashboards()) {
  const parts = partsOf(dashboard);

  test(`"${dashboard.title}" asks whichever datasource is chosen, of either plugin`, () => {
    const [own, json, choice] = dashboard.templating.list;
    assert.deepEqual(
      [own, json].map(({ type, query, current }) => [type, query, current.value]),
      [
        ['datasource', 'netkrige-datasource', '$__all'],
        ['datasource', 'simpod-json-datasource', '$__all'],
      ],
    );
    assert.deepEqual([choice.name, choice.query], ['datasource', `\${${own.name}:csv},\${${json.name}:csv}`]);
    const askers = parts.filter((part) => part.datasource || part.targets || part.target || part.type === 'query');
    assert.deepEqual(new Set(askers.map(({ datasource }) => datasource?.uid)), new Set(['${datasource}']));
    assert.ok(dashboard.links.every(({ includeVars }) => includeVars));
    assert.deepEqual(
      parts.filter(({ url }) => url && !url.includes('${datasource:queryparam}')),
      [],
    );
  });

  test(`"${dashboard.title}" puts no name where Grafana renders Markdown`, () => {
    assert.deepEqual(
      parts.filter(({ description, type }) => description?.includes('$') || ['text', 'markdown'].includes(type)),
      [],
    );
  });

  test(`"${dashboard.title}" asks for the matrix only once its row is opened`, () => {
    const shown = dashboard.panels.flatMap(({ targets }) => targets ?? []);
    assert.ok(shown.every(({ target }) => target !== 'matrix'));
  });
}
