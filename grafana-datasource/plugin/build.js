// Builds dist/, which is what Grafana loads.
import { copyFile, rm } from 'node:fs/promises';
import { build } from 'esbuild';

const GRAFANA_PROVIDES = ['react', 'rxjs', '@grafana/data', '@grafana/runtime', '@grafana/ui'];
const names = JSON.stringify(GRAFANA_PROVIDES);

await rm('dist', { recursive: true, force: true });
await build({
  entryPoints: ['src/module.ts'],
  outfile: 'dist/module.js',
  bundle: true,
  target: 'es2022',
  sourcemap: true,
  external: GRAFANA_PROVIDES,
  // Grafana wants AMD, which esbuild does not write, so CommonJS is wrapped in it.
  format: 'cjs',
  banner: {
    js: `define(${names}, function (...libraries) {
const require = (name) => libraries[${names}.indexOf(name)];
const module = { exports: {} };`,
  },
  footer: { js: 'return module.exports;\n});' },
});
await copyFile('src/plugin.json', 'dist/plugin.json');
await copyFile('src/README.md', 'dist/README.md');
await copyFile('../src/main/resources/netkrige/datasource/page/icon.svg', 'dist/logo.svg');
await copyFile('../../LICENSE', 'dist/LICENSE');
