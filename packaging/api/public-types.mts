import ts from 'typescript';
import { type EntryPoint, entryPoints, INTERNAL } from '../built-package.mts';
import { type Declarations, mentionedBy, readDeclarations } from './declarations.mts';

/**
 * The declarations that an app meets through an entry point. `ngrx-live` only passes names on, so
 * it gets theirs from the internal entry point, with all that they mention and nothing else.
 */
export function publicTypes({ name, types }: EntryPoint): Declarations {
  const own = readDeclarations(types);
  if (name !== 'ngrx-live') return own;
  const internal = entryPoints().find((entry) => entry.name === INTERNAL);
  if (!internal) throw new Error(`The package has no ${INTERNAL}.`);
  return readDeclarations(types, extract(readDeclarations(internal.types), own.exports));
}

function extract({ file, declarations }: Declarations, exports: readonly string[]): string {
  const needed = new Set(exports);
  // The loop also visits the names that it adds.
  for (const name of needed) {
    for (const { node } of declarations.filter((each) => each.name === name)) {
      for (const mentioned of mentionedBy(node)) needed.add(mentioned);
    }
  }
  const isType = (name: string): boolean =>
    declarations
      .filter((each) => each.name === name)
      .every(({ node }) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node));
  return [
    ...file.statements.filter(ts.isImportDeclaration).map((node) => importOf(node, needed)),
    ...declarations.filter(({ name }) => needed.has(name)).map(({ node }) => node.getFullText()),
    `export { ${exports.filter((name) => !isType(name)).join(', ')} };`,
    `export type { ${exports.filter(isType).join(', ')} };`,
  ].join('\n');
}

/** The import with only the names that are needed, or nothing. */
function importOf(node: ts.ImportDeclaration, needed: ReadonlySet<string>): string {
  const bindings = node.importClause?.namedBindings;
  if (!bindings) return '';
  if (ts.isNamespaceImport(bindings)) return needed.has(bindings.name.text) ? node.getText() : '';
  const kept = bindings.elements.filter(({ name }) => needed.has(name.text));
  const list = kept.map((element) => element.getText()).join(', ');
  return list && `import { ${list} } from ${node.moduleSpecifier.getText()};`;
}
