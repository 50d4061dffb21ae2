import { ensureChromium } from './ensure-chromium.mjs';
import { ensureFirefox } from './ensure-firefox.mjs';
import { ensureNats } from './ensure-nats.mjs';
import { NG } from './run-command.mjs';
import { NODE_TEST } from './run-test-files.mjs';

const TYPECHECK = 'scripts/typecheck.mjs';

const node = (...args) => [process.execPath, ...args];
const npmRun = (script) => ['npm', 'run', '--silent', script];
const nodeTest = (files) => [node(...NODE_TEST, ...files)];
const jest = (files) => [node(NG, 'test', 'demo', '--run-in-band', ...files.map(asPathPattern))];
const asPathPattern = (file) => `--test-path-patterns=${file.replace(/[^\w/-]/g, '\\$&')}$`;

/**
 * Every check and build. They start in this order, so the long ones come early.
 *
 * - `isQuick`: part of `npm test`, which must stay under five minutes on two cores.
 * - `files`: the test files that it runs. A file belongs to the first step that matches it.
 * - `after`: the steps whose output it uses.
 * - `tools`: what must be installed first.
 * - `commands`: gives what to run in turn, for its files.
 */
export const STEPS = [
  {
    name: 'unit',
    isQuick: true,
    files: /^projects\/(?!.*\/(schematics\/|simulation\/|demo-server\.)).*\.spec\.ts$/,
    commands: jest,
  },
  { name: 'format', isQuick: true, commands: () => [npmRun('format:check')] },
  { name: 'lint', isQuick: true, commands: () => [npmRun('lint')] },
  { name: 'types', isQuick: true, commands: () => [node(TYPECHECK, '--no-bench')] },
  { name: 'demo-build', isQuick: true, commands: () => [node(NG, 'build', 'demo')] },
  {
    name: 'main-job',
    isQuick: true,
    files: /^e2e\/offer-selection\.test\.ts$/,
    after: ['demo-build'],
    tools: [ensureChromium],
    commands: nodeTest,
  },
  { name: 'scripts', isQuick: true, files: /^scripts\/.*\.test\.mjs$/, commands: nodeTest },
  { name: 'library-build', commands: () => [npmRun('build')] },
  {
    name: 'development-build',
    commands: () => [node(NG, 'build', 'demo', '--configuration=development')],
  },
  {
    name: 'outbox',
    files: /^e2e\/offline\.test\.ts$/,
    after: ['demo-build'],
    tools: [ensureChromium, ensureFirefox],
    commands: nodeTest,
  },
  {
    name: 'browser',
    files: /^e2e\/.*\.test\.m?ts$/,
    after: ['demo-build', 'development-build'],
    tools: [ensureChromium],
    commands: nodeTest,
  },
  {
    name: 'consumer',
    files: /^e2e\/consumer\/.*\.consumer\.mts$/,
    after: ['library-build'],
    tools: [ensureChromium],
    commands: nodeTest,
  },
  {
    name: 'interop',
    files: /^interop\/[^/]+\.test\.m?ts$/,
    commands: () => [npmRun('test:interop')],
  },
  { name: 'simulations', files: /^projects\/.*\/simulation\/.*\.spec\.ts$/, commands: jest },
  {
    name: 'released',
    files: /^released\/checks\/[^/]+\.test\.mts$/,
    after: ['library-build'],
    commands: () => [npmRun('test:released')],
  },
  {
    name: 'package',
    files: /^(packaging|projects\/ngrx-live\/schematics)\/.*\.test\.mts$/,
    after: ['library-build'],
    commands: (files) => [
      node('node_modules/typescript/bin/tsc', '--project', 'packaging'),
      ...nodeTest(files),
    ],
  },
  {
    name: 'library-with-server',
    files: /^projects\/.*\/demo-server\.spec\.ts$/,
    tools: [ensureNats],
    commands: jest,
  },
  { name: 'bench-types', commands: () => [node(TYPECHECK, '--bench')] },
  { name: 'server', files: /^server\/.*\.test\.m?ts$/, tools: [ensureNats], commands: nodeTest },
];
