import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Run from grafana-datasource/, so that the status page is checked too.
export default typescript.config(
  { ignores: ['plugin/dist'] },
  js.configs.recommended,
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.strict] },
  { files: ['src/**'], languageOptions: { globals: globals.browser } },
  { files: ['plugin/*.js', 'plugin/test/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: 'Names must stay text.',
        })),
      ],
    },
  },
);
