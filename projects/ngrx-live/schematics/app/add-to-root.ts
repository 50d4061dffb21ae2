import { callRule, Rule, SchematicContext, Tree } from '@angular-devkit/schematics';
import { addRootImport, addRootProvider } from '@schematics/angular/utility';
import { posix } from 'node:path';
import ts from 'typescript';
import { readAppSetup } from './app-setup';
import { Project } from './project';
import { startupFiles } from './startup-files';

/** A call that belongs in the root injector. */
export interface RootEntry {
  /** Such as `provideStore({ router: routerReducer })` or `EffectsModule.forRoot([])`. */
  readonly code: string;
  /** Where each name in it is from: a package, or a path in the tree without `.ts`. */
  readonly imports: Readonly<Record<string, string>>;
}

/** Adds an entry to the app. If the app is written in a way that forbids it, says how to. */
export function addToRoot(project: Project, entry: RootEntry): Rule {
  return async (tree, context) => {
    // Angular's rules can stop halfway, do nothing, or write a second `providers`, so try first.
    const trial = await tryRule(insert(project, entry), tree.branch(), context);
    const callee = entry.code.split('(')[0];
    const countIn = (other: Tree): number => readAppSetup(other, project).count(callee);
    if (trial && countIn(trial) > countIn(tree)) {
      if (!startupFiles(trial, project).some(repeatsProviders)) return insert(project, entry);
    }
    context.logger.warn(`ngrx-live could not edit "${project.name}". ${howToAdd(entry)}`);
    return tree;
  };
}

export function howToAdd(entry: RootEntry): string {
  const imports = Object.entries(entry.imports).map(
    ([name, from]) => `${name} is in ${from.startsWith('/') ? `${from.slice(1)}.ts` : from}`,
  );
  const list = isModule(entry) ? 'imports' : 'providers';
  return `Add ${entry.code} to the app's ${list} (${imports.join(', ')}).`;
}

function isModule({ code }: RootEntry): boolean {
  return /^\w+Module\./.test(code);
}

function insert(project: Project, entry: RootEntry): Rule {
  const add = isModule(entry) ? addRootImport : addRootProvider;
  const rule = add(project.name, ({ code, external }) => {
    const text = entry.code.replace(/\w+/g, (word) =>
      Object.hasOwn(entry.imports, word) ? external(word, entry.imports[word]) : word,
    );
    return code`${text}`;
  });
  return async (tree, context) => {
    const edited = await runRule(rule, tree, context);
    const paths = Object.values(entry.imports).filter((from) => from.startsWith('/'));
    // Angular's rule picks the file, so only now is there a folder to be relative to.
    for (const { fileName, text } of startupFiles(edited, project)) {
      for (const path of paths.filter((other) => text.includes(`'${other}'`))) {
        const relative = posix.relative(posix.dirname(fileName), path).replace(/^(?!\.\.\/)/, './');
        edited.overwrite(fileName, edited.readText(fileName).replace(`'${path}'`, `'${relative}'`));
      }
    }
    return edited;
  };
}

function runRule(rule: Rule, tree: Tree, context: SchematicContext): Promise<Tree> {
  return new Promise((next, error) => callRule(rule, tree, context).subscribe({ next, error }));
}

function tryRule(rule: Rule, tree: Tree, context: SchematicContext): Promise<Tree | null> {
  return runRule(rule, tree, context).catch(() => null);
}

function repeatsProviders(node: ts.Node): boolean {
  const lists = ts.isObjectLiteralExpression(node)
    ? node.properties.filter(({ name }) => name?.getText() === 'providers')
    : [];
  return lists.length > 1 || !!node.forEachChild(repeatsProviders);
}
