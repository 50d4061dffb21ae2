import js from '@eslint/js';
import ngrx from '@ngrx/eslint-plugin/v9';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const library = 'projects/ngrx-live';
const specs = ['**/*.spec.ts', '**/*.test.ts', `${library}/test/**`, 'e2e/**'];

/** A layer may import only those after it. */
const layers = ['live', 'backend', 'providers', 'feature', 'query', 'adapter', 'table'];
const pureLayers = ['feature', 'query', 'adapter'];

function forbidImports(files, ...patterns) {
  return { files, ignores: specs, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const importDirection = [
  ...layers.map((layer, index) =>
    forbidImports(
      [`${library}/src/${layer}/**/*.ts`],
      {
        regex: `^ngrx-live|/(${['public-api', 'router', 'cdk', 'testing', ...layers.slice(0, index)].join('|')})(/|$)`,
        message: `Imports point down this list: ${layers.join(', ')}.`,
      },
      ...(pureLayers.includes(layer)
        ? [{ regex: '^(rxjs|@angular/|@ngrx/effects)', message: 'This layer is pure.' }]
        : []),
      ...(layer === 'table' ? [{ regex: '^(?!\\./)', message: 'The table imports nothing.' }] : []),
    ),
  ),
  forbidImports([`${library}/{router,cdk,testing}/**/*.ts`], {
    regex: '^\\.\\./|^ngrx-live/',
    message: "A secondary entry point imports the library as 'ngrx-live' only.",
  }),
  forbidImports(['src/**/*.ts'], {
    regex: '/(projects|server)/',
    message: 'The demo imports the public API only.',
  }),
];

export default defineConfig(
  globalIgnores(['dist', 'out-tsc', '.angular', 'coverage', 'data']),
  {
    files: ['**/*.{js,mjs,cjs}'],
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.node },
  },
  {
    files: ['**/*.{ts,mts}'],
    extends: [js.configs.recommended, ts.configs.recommended, ts.configs.stylistic],
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts', `${library}/{src,router,cdk,testing}/**/*.ts`],
    extends: [angular.configs.tsRecommended],
    processor: angular.processInlineTemplates,
  },
  {
    files: ['src/**/*.ts'],
    extends: [ngrx.configs.all],
    languageOptions: { parserOptions: { project: './tsconfig.app.json' } },
    rules: { '@angular-eslint/prefer-on-push-component-change-detection': 'error' },
  },
  {
    files: [`${library}/{src,router,cdk,testing}/**/*.ts`],
    ignores: specs,
    extends: [ngrx.configs.store],
  },
  {
    files: ['src/**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
  { files: specs, rules: { '@typescript-eslint/explicit-function-return-type': 'off' } },
  importDirection,
);
