import { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { Project } from './project';
import { startupFiles } from './startup-files';

/** Each part of an app's set-up, by its provider function and by its NgModule. */
const PARTS = {
  store: ['provideStore', 'StoreModule.forRoot'],
  effects: ['provideEffects', 'EffectsModule.forRoot'],
  routerStore: ['provideRouterStore', 'StoreRouterConnectingModule.forRoot'],
  router: ['provideRouter', 'RouterModule.forRoot'],
  http: ['provideHttpClient', 'HttpClientModule'],
};

export type Part = keyof typeof PARTS;

export interface AppSetup {
  has(part: Part): boolean;
  /** How often the app mentions an import, such as `provideStore` or `StoreModule.forRoot`. */
  count(name: string): number;
  /** Whether NgRx is, or should be, set up by NgModules. Its two styles do not mix. */
  readonly usesModules: boolean;
}

export function readAppSetup(tree: Tree, project: Project): AppSetup {
  const names = startupFiles(tree, project).flatMap(namesUsedIn);
  const count = (name: string): number => names.filter((other) => other === name).length;
  const has = (part: Part): boolean => PARTS[part].some(count);
  return {
    has,
    count,
    usesModules: !count(has('store') ? 'provideStore' : 'bootstrapApplication'),
  };
}

/** The imports that a file uses, by the names that they were exported with. */
function namesUsedIn(file: ts.SourceFile): string[] {
  const imported = new Map<string, string>();
  const used: string[] = [];

  function nameOf(node: ts.Node): string | undefined {
    if (ts.isIdentifier(node)) return imported.get(node.text);
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const owner = nameOf(node.expression);
    return owner === '*' ? node.name.text : owner && `${owner}.${node.name.text}`;
  }

  function visit(node: ts.Node): void {
    if (ts.isImportSpecifier(node)) {
      imported.set(node.name.text, (node.propertyName ?? node.name).text);
    } else if (ts.isNamespaceImport(node)) {
      imported.set(node.name.text, '*');
    } else {
      const name = nameOf(node);
      if (name) used.push(name);
      else node.forEachChild(visit);
    }
  }

  visit(file);
  return used;
}
