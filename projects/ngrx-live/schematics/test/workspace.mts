import type { UnitTestTree } from '@angular-devkit/schematics/testing/index.js';
import { SchematicTestRunner } from '@angular-devkit/schematics/testing/index.js';
import { fileURLToPath } from 'node:url';

// The built collection, so that the tests also notice a file that the build leaves out.
const COLLECTION = fileURLToPath(
  new URL('../../../../dist/ngrx-live/schematics/collection.json', import.meta.url),
);

export const CONFIG = '/src/app/app.config.ts';
export const MODULE = '/src/app/app-module.ts';

/** A workspace from Angular's own schematics, to run ours on. */
export class Workspace {
  /** What the latest run logged. */
  log = '';
  /** How many package installs the latest run asked for. */
  installs = 0;

  private constructor(public tree: UnitTestTree) {}

  /** As `ng new shop` with these options makes it. */
  static async create(options: object = {}): Promise<Workspace> {
    const runner = new SchematicTestRunner('ngrx-live', COLLECTION);
    const workspace = new Workspace(
      await runner.runExternalSchematic('@schematics/angular', 'workspace', {
        name: 'shop',
        version: '21.2.0',
        newProjectRoot: 'projects',
      }),
    );
    return workspace.angular('application', { name: 'shop', projectRoot: '', ...options });
  }

  angular(schematic: string, options: object): Promise<this> {
    return this.run(schematic, options, '@schematics/angular');
  }

  async run(schematic: string, options: object = {}, collection = 'ngrx-live'): Promise<this> {
    const runner = new SchematicTestRunner('ngrx-live', COLLECTION);
    this.log = '';
    runner.logger.subscribe(({ message }) => (this.log += `${message}\n`));
    this.tree = await runner.runExternalSchematic(collection, schematic, options, this.tree);
    this.installs = runner.tasks.length;
    return this;
  }

  /** A file's text, with each run of white space as one space. */
  read(path: string): string {
    return this.tree.readText(path).replace(/\s+/g, ' ');
  }

  write(path: string, text: string): void {
    if (this.tree.exists(path)) this.tree.overwrite(path, text);
    else this.tree.create(path, text);
  }

  edit(path: string, from: string | RegExp, to: string): void {
    const text = this.tree.readText(path);
    if (text.replace(from, to) === text) throw new Error(`${path} has no ${from}.`);
    this.write(path, text.replace(from, to));
  }

  files(): Record<string, string> {
    return Object.fromEntries(this.tree.files.map((path) => [path, this.tree.readContent(path)]));
  }

  ngrxPackages(): Record<string, string> {
    const { dependencies } = JSON.parse(this.tree.readText('/package.json'));
    return Object.fromEntries(
      Object.entries<string>(dependencies).filter(([name]) => name.startsWith('@ngrx/')),
    );
  }
}
