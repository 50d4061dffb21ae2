import { chain, Rule, SchematicsException } from '@angular-devkit/schematics';
import { addDependency } from '@schematics/angular/utility';
import { addToRoot } from '../app/add-to-root';
import { readAppSetup } from '../app/app-setup';
import { findProject } from '../app/project';
import { missingEntries } from './root-entries';
import { angularMajor, declaredVersion, ngrxVersion } from './versions';

export function ngAdd(options: { readonly project?: string }): Rule {
  return async (tree, { logger }) => {
    const project = await findProject(tree, options.project);
    if (!project.isApp) {
      throw new SchematicsException(
        `ngrx-live: "${project.name}" is a library. Pass --project with the name of an app.`,
      );
    }
    const setup = readAppSetup(tree, project);
    const version = ngrxVersion(tree);

    // The manifest calls these peers optional, or npm would install the newest NgRx by itself and
    // then refuse it beside an older Angular. So they are installed here.
    const packages = [
      'store',
      'effects',
      'entity',
      ...(setup.has('router') ? ['router-store'] : []),
    ]
      .map((name) => `@ngrx/${name}`)
      .filter((name) => !declaredVersion(tree, name));
    // Angular 21 warns about XMLHttpRequest on a server. From 22 on, fetch is the default.
    const entries = missingEntries(setup, project.rendersOnServer && angularMajor(tree) === 21);

    return chain([
      ...packages.map((name) => addDependency(name, version)),
      ...entries.map((entry) => addToRoot(project, entry)),
      () => logger.info('Next, make a collection: ng generate ngrx-live:feature offers'),
    ]);
  };
}
