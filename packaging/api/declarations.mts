import { readFileSync } from 'node:fs';
import ts from 'typescript';

export interface Declaration {
  readonly name: string;
  readonly node: ts.Statement;
  /** The others are types that an export mentions, so they are public too, but have no name. */
  readonly isExported: boolean;
}

export interface Declarations {
  readonly file: ts.SourceFile;
  readonly exports: string[];
  /** Sorted by name. Overloads keep their order. */
  readonly declarations: Declaration[];
}

/** Reads the bundled `.d.ts` of an entry point. */
export function readDeclarations(path: string, text = readFileSync(path, 'utf8')): Declarations {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const specifiers = file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) =>
      exportClause && ts.isNamedExports(exportClause) ? [...exportClause.elements] : [],
    );
  const exported = new Set(specifiers.map(({ propertyName, name }) => (propertyName ?? name).text));
  const declarations = file.statements
    .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
    .map((node) => ({ node, name: nameOf(node), isExported: exported.has(nameOf(node)) }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  return { file, declarations, exports: specifiers.map(({ name }) => name.text) };
}

function nameOf(node: ts.Statement): string {
  const declaration = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node;
  return ts.getNameOfDeclaration(declaration as ts.Declaration)?.getText() ?? '';
}

/** The names of the types and values that a declaration refers to. */
export function mentionedBy(node: ts.Node): string[] {
  const names: string[] = [];
  const leftmost = (name: ts.Node): string => name.getText().split('.')[0];
  const visit = (child: ts.Node): void => {
    if (ts.isTypeReferenceNode(child)) names.push(leftmost(child.typeName));
    if (ts.isTypeQueryNode(child)) names.push(leftmost(child.exprName));
    if (ts.isExpressionWithTypeArguments(child) || ts.isComputedPropertyName(child)) {
      names.push(leftmost(child.expression));
    }
    child.forEachChild(visit);
  };
  visit(node);
  return names;
}
