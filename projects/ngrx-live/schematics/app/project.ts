import { SchematicsException, Tree } from '@angular-devkit/schematics';
import { readWorkspace } from '@schematics/angular/utility';
import { posix } from 'node:path';

/** A project of the workspace. Its paths are absolute within the tree. */
export interface Project {
  readonly name: string;
  readonly isApp: boolean;
  readonly sourceRoot: string;
  readonly main: string;
  readonly tsConfig: string;
  readonly rendersOnServer: boolean;
}

/** The project of that name, or else the only app there is. */
export async function findProject(tree: Tree, wanted?: string): Promise<Project> {
  if (!tree.exists('/angular.json')) {
    throw new SchematicsException(
      'ngrx-live: there is no angular.json. Run this in an Angular CLI workspace.',
    );
  }
  const { projects } = await readWorkspace(tree);
  const names = [...projects.keys()];
  const isApp = (name: string): boolean =>
    projects.get(name)?.extensions['projectType'] === 'application';
  const apps = names.filter(isApp);
  const name = wanted ?? (apps.length === 1 ? apps[0] : '');
  const project = projects.get(name);
  if (!project) {
    const cause = wanted ? `there is no project "${wanted}"` : 'it is not clear which app is meant';
    const cure = names.length
      ? `Pass --project with one of: ${names.join(', ')}.`
      : 'Make one with "ng generate application".';
    throw new SchematicsException(`ngrx-live: ${cause}. ${cure}`);
  }

  const options = project.targets.get('build')?.options ?? {};
  const sourceRoot = posix.join('/', project.sourceRoot ?? posix.join(project.root, 'src'));
  const pathOr = (path: unknown, fallback: string): string =>
    typeof path === 'string' ? posix.join('/', path) : fallback;
  return {
    name,
    sourceRoot,
    isApp: isApp(name),
    main: pathOr(options['browser'] ?? options['main'], `${sourceRoot}/main.ts`),
    tsConfig: pathOr(options['tsConfig'], '/tsconfig.json'),
    rendersOnServer: !!options['server'] || project.targets.has('server'),
  };
}
