import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { DIST, readManifest, ROOT } from '../../packaging/built-package.mts';
import { pack } from '../../packaging/pack.mts';

const HERE = join(ROOT, 'e2e/consumer');
const TIME_LIMIT = 15 * 60_000;

/** Someone else's app, in a temporary folder outside the repo. */
export class ConsumerApp {
  private readonly temp = fs.mkdtempSync(join(tmpdir(), 'ngrx-live-consumer-'));
  readonly folder = join(this.temp, 'shop');
  /** The workspace's tools and the test runner's settings must not reach the app. */
  readonly env: NodeJS.ProcessEnv = {
    ...process.env,
    NODE_TEST_CONTEXT: undefined,
    NG_CLI_ANALYTICS: 'false',
    PATH: process.env['PATH']
      ?.split(delimiter)
      .filter((path) => !path.includes('node_modules/.bin'))
      .join(delimiter),
  };

  /** Runs all later commands on this version of Node. */
  useNode(version: string): void {
    const folder = join(this.temp, 'node');
    fs.mkdirSync(folder);
    // The package fetches its binary in an install script.
    const manifest = { dependencies: { node: version }, allowScripts: { node: true } };
    fs.writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    this.runIn(folder, 'npm', 'install');
    this.env['PATH'] = `${join(folder, 'node_modules/node/bin')}${delimiter}${this.env['PATH']}`;
    assert.equal(this.runIn(folder, 'node', '--version').trim(), `v${version}`);
  }

  /** `ng new`, with the versions of a folder in `pins` instead of the newest of the day. */
  create(pins: string, ...options: string[]): void {
    const pinned = join(this.temp, 'pinned');
    fs.cpSync(join(HERE, 'pins', pins), pinned, { recursive: true });
    this.runIn(pinned, 'npm', 'ci', '--prefer-offline', '--ignore-scripts');
    const ng = join(pinned, 'node_modules/.bin/ng');
    this.runIn(
      this.temp,
      ng,
      'new',
      'shop',
      '--defaults',
      '--skip-git',
      '--skip-install',
      ...options,
    );

    const { dependencies, devDependencies } = readManifest(pinned);
    const manifest = { ...readManifest(this.folder), dependencies, devDependencies };
    fs.writeFileSync(this.path('package.json'), JSON.stringify(manifest, null, 2));
    for (const name of ['node_modules', 'package-lock.json']) {
      fs.renameSync(join(pinned, name), this.path(name));
    }
  }

  /** Packs `dist/ngrx-live`, and gives the path of the tarball. */
  tarball(): string {
    return pack(DIST, this.temp).tarball;
  }

  /** Lays a folder of `app-files` over the app. */
  addFiles(name: string, into = 'src/app'): void {
    fs.cpSync(join(HERE, 'app-files', name), this.path(into), { recursive: true });
  }

  path(path: string): string {
    return join(this.folder, path);
  }

  /** Runs a program that the app has installed. */
  npx(program: string, ...args: string[]): string {
    return this.run(this.path(`node_modules/.bin/${program}`), ...args);
  }

  run(command: string, ...args: string[]): string {
    return this.runIn(this.folder, command, ...args);
  }

  remove(): void {
    if (process.env['KEEP_CONSUMER_APPS']) console.log(`Kept ${this.folder}`);
    else fs.rmSync(this.temp, { recursive: true, force: true });
  }

  private runIn(cwd: string, command: string, ...args: string[]): string {
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      cwd,
      env: this.env,
      encoding: 'utf8',
      timeout: TIME_LIMIT,
      maxBuffer: 2 ** 26,
    });
    const output = stripVTControlCharacters(`${stdout}${stderr}`);
    if (status === 0) return output;
    throw new Error(`"${command} ${args.join(' ')}" failed:\n${output}`, { cause: error });
  }
}
