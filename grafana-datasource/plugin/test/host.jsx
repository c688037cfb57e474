// Stands in for Grafana's app in the browser: its real libraries, around the built plugin.
import * as data from '@grafana/data';
import * as runtime from '@grafana/runtime';
import * as ui from '@grafana/ui';
import React, { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import * as rxjs from 'rxjs';

const libraries = { react: React, rxjs, '@grafana/data': data, '@grafana/runtime': runtime, '@grafana/ui': ui };
const theme = data.createTheme({ colors: { mode: 'light' } });
const variables = {};

async function send({ url, method, data: body }) {
  const response = await fetch(url, { method, body: JSON.stringify(body) });
  // Grafana makes a message of an answer that is not JSON.
  const text = await response.text();
  const answer = { status: response.status, data: /^[[{]/.test(text) ? JSON.parse(text) : { message: text } };
  return response.ok ? answer : Promise.reject(answer);
}

function format(value, how) {
  if (typeof how === 'function') {
    return how(value);
  }
  const escaped = [value].flat().map(data.escapeRegex);
  return escaped.length === 1 ? escaped[0] : `(${escaped.join('|')})`;
}

runtime.setBackendSrv({ fetch: (request) => rxjs.from(send(request)) });
runtime.setTemplateSrv({
  getVariables: () => Object.keys(variables).map((name) => ({ name })),
  replace: (text, scopedVars, how) =>
    text.replace(/\$(\w+)/g, (whole, name) => (name in variables ? format(variables[name], how) : whole)),
});

const rangeOf = (raw) => data.rangeUtil.convertRawToRange(raw);

async function run(source, targets, time = { from: 'now-1h', to: 'now' }) {
  return (await rxjs.lastValueFrom(source.query({ targets, range: rangeOf(time), maxDataPoints: 400, scopedVars: {} })))
    .data;
}

function Panel({ frames }) {
  const shown = data.applyFieldOverrides({
    data: frames,
    fieldConfig: { defaults: {}, overrides: [] },
    fieldConfigRegistry: new data.FieldConfigOptionsRegistry(),
    replaceVariables: (text) => text,
    theme,
  });
  const legend = { showLegend: true, displayMode: 'list', placement: 'bottom', calcs: [] };
  return (
    <ui.TimeSeries
      frames={shown}
      width={1200}
      height={500}
      timeRange={rangeOf({ from: 'now-1h', to: 'now' })}
      timeZone="utc"
      legend={legend}
    />
  );
}

function App({ plugin, source }) {
  const { ConfigEditor, QueryEditor } = plugin.components;
  const [options, setOptions] = useState({ url: '', jsonData: {}, secureJsonFields: {} });
  const [query, setQuery] = useState({ refId: 'A' });
  const [runs, setRuns] = useState(0);
  const [frames, setFrames] = useState([]);
  useEffect(() => {
    let isCurrent = true;
    run(source, [query]).then((answer) => isCurrent && setFrames(answer));
    return () => (isCurrent = false);
  }, [runs]);
  Object.assign(window.host, { options, query, setOptions });
  return (
    <data.ThemeContext.Provider value={theme}>
      <ConfigEditor options={options} onOptionsChange={setOptions} />
      <QueryEditor datasource={source} query={query} onChange={setQuery} onRunQuery={() => setRuns(runs + 1)} />
      {frames.length > 0 && <Panel key={frames.map(({ name }) => name).join()} frames={frames} />}
    </data.ThemeContext.Provider>
  );
}

window.define = (names, factory) => {
  const { plugin } = factory(...names.map((name) => libraries[name]));
  const sourceAt = (url) => new plugin.DataSourceClass({ url, uid: 'any', jsonData: {}, meta: {} });
  const source = sourceAt('/proxy/grafana');
  window.host = {
    source,
    sourceAt,
    variables,
    run: (targets, time) => run(source, targets, time),
    listVariable: async (query) => {
      const answer = await rxjs.lastValueFrom(source.variables.query({ targets: [query], scopedVars: {} }));
      return answer.data[0].fields.find(({ name }) => name === 'value')?.values ?? [];
    },
    // As Geomap finds the colour of each row.
    colorsOf: (field) => field.values.map((value) => data.getDisplayProcessor({ field, theme })(value).color),
    units: data.getValueFormats().flatMap(({ submenu }) => submenu.map(({ value }) => value)),
  };
  createRoot(document.querySelector('main')).render(<App plugin={plugin} source={source} />);
};
