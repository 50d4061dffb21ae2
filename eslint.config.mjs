import js from '@eslint/js';
import ngrx from '@ngrx/eslint-plugin/v9';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { readFileSync } from 'node:fs';
import ts from 'typescript-eslint';

const library = 'projects/ngrx-live';
const specs = [
  '**/*.spec.ts',
  '**/*.test.ts',
  `${library}/test/**`,
  'e2e/**',
  'interop/**',
  'released/*/programs/**',
];

/** A folder may import only those after it. */
const layers = [
  'rest',
  'feature',
  'live',
  'search',
  'saving',
  'reading',
  'runtime',
  'state',
  'query',
  'adapter',
  'table',
];
const entryPoints = [
  'public-api',
  'internal-api',
  'router',
  'cdk',
  'dialects',
  'feeds',
  'forms',
  'offline',
  'testing',
  'undo',
];

const pure = { regex: '^(rxjs|@angular/|@ngrx/effects)', message: 'This code is pure.' };

/** What a folder may not import, beside the folders before it. */
const limits = {
  rest: [
    {
      regex:
        '^@ngrx/|^\\.\\./(?!(runtime/(entity-backend|errors|fill-url|record-reader)|feature/(plugin|with-backend)|adapter/equality|table/table)$)',
      message: 'REST knows EntityBackend, and nothing of the store.',
    },
  ],
  state: [pure],
  query: [pure],
  adapter: [pure],
  table: [{ regex: '^(?!\\./)', message: 'The table imports nothing.' }],
};

function forbidImports(files, ...patterns) {
  return { files, ignores: specs, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const toOtherEntryPoints = {
  regex: '^\\.\\./|^ngrx-live/(?!internal$)',
  message: "A secondary entry point imports the library as 'ngrx-live' or 'ngrx-live/internal'.",
};

/** The exports that stand between two comments of the internal entry point. */
function namesForParts() {
  const text = readFileSync(new URL(`${library}/src/internal-api.ts`, import.meta.url), 'utf8');
  const [, section] =
    /the interface for parts\.(.*)\/\/ For the entry points that are no parts/s.exec(text);
  return [...section.matchAll(/\{(.*?)\}/gs)].flatMap(([, names]) => names.match(/\w+/g));
}

const importDirection = [
  ...layers.flatMap((layer, index) => {
    const folder = `${library}/src/${layer}`;
    const upwards = {
      regex: `^ngrx-live|^\\.\\./(.*/)?(${[...entryPoints, ...layers.slice(0, index)].join('|')})(/|$)`,
      message: `Imports point down this list: ${layers.join(', ')}.`,
    };
    const patterns = [upwards, ...(limits[layer] ?? [])];
    return [
      forbidImports([`${folder}/**/*.ts`], ...patterns),
      forbidImports([`${folder}/*{reducer,selectors}.ts`], ...new Set([...patterns, pure])),
    ];
  }),
  forbidImports(
    [`${library}/{router,cdk,dialects,feeds,forms,testing}/**/*.ts`],
    toOtherEntryPoints,
  ),
  forbidImports([`${library}/{offline,undo}/**/*.ts`], toOtherEntryPoints, {
    regex: '^ngrx-live/internal$',
    allowImportNames: namesForParts(),
    message: 'A part uses the interface for parts, and functions of data alone.',
  }),
  forbidImports(['src/**/*.ts'], {
    regex: '/(projects|server)/|^ngrx-live/internal$',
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
    files: [
      'src/**/*.ts',
      `${library}/{src,router,cdk,dialects,feeds,forms,offline,testing,undo}/**/*.ts`,
    ],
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
    files: [`${library}/{src,router,cdk,dialects,feeds,forms,offline,testing,undo}/**/*.ts`],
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
