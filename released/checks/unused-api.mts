import ts from 'typescript';
import { type Declarations, readDeclarations } from '../../packaging/api/declarations.mts';
import type { Api } from './releases.mts';

/**
 * The exports that no program imports, and the members and literals that none names. `foreign` types
 * describe another package's objects, which a program passes whole.
 */
export function unusedApi(
  api: Api,
  programs: readonly string[],
  foreign: readonly string[] = [],
): string[] {
  const nodes = programs.flatMap((text) =>
    descendants(ts.createSourceFile('program.ts', text, ts.ScriptTarget.Latest, true)),
  );
  const imported = new Set(nodes.filter(ts.isImportSpecifier).map(importedName));
  const members = new Set(nodes.flatMap(usedMember));
  const literals = new Set(nodes.filter(ts.isStringLiteral).map(({ text }) => text));

  return Object.entries(api).flatMap(([entry, text]) => {
    const { exports, declarations } = publicPart(text, foreign);
    return [
      ...exports.map((name) => `${entry}: ${name}`).filter((name) => !imported.has(name)),
      ...declarations.flatMap(({ name, node }) =>
        descendants(node).flatMap((part) => {
          if (ts.isPropertySignature(part) || ts.isMethodSignature(part)) {
            const member = (part.name as ts.Identifier).text;
            return members.has(member) || isInternal(member) ? [] : `${name}.${member}`;
          }
          if (!ts.isStringLiteral(part) || !ts.isUnionTypeNode(part.parent.parent)) return [];
          const used = isPickedKey(part) ? members : literals;
          return used.has(part.text) ? [] : `${name}: '${part.text}'`;
        }),
      ),
    ];
  });
}

const isInternal = (name: string): boolean => name.startsWith('ɵ');

/** Without the internal exports, and the types that only those mention. */
function publicPart(text: string, foreign: readonly string[]): Omit<Declarations, 'file'> {
  const all = readDeclarations('api.d.ts', text);
  const exports = all.exports.filter((name) => !isInternal(name));
  const reached = new Set(exports);
  for (const name of reached) {
    const nodes = all.declarations.filter((each) => each.name === name).map(({ node }) => node);
    for (const mention of nodes.flatMap(descendants).flatMap(mentionedType)) {
      if (!foreign.includes(mention)) reached.add(mention);
    }
  }
  return { exports, declarations: all.declarations.filter(({ name }) => reached.has(name)) };
}

/** In `Pick<T, 'a' | 'b'>`, the literals name members. */
function isPickedKey(literal: ts.Node): boolean {
  return mentionedType(literal.parent.parent.parent).includes('Pick');
}

function mentionedType(node: ts.Node): string[] {
  if (ts.isTypeReferenceNode(node)) return [node.typeName.getText()];
  if (ts.isTypeQueryNode(node)) return [node.exprName.getText()];
  return ts.isExpressionWithTypeArguments(node) ? [node.expression.getText()] : [];
}

function descendants(node: ts.Node): ts.Node[] {
  const found = [node];
  for (const each of found) each.forEachChild((child) => void found.push(child));
  return found;
}

function importedName({ parent, propertyName, name }: ts.ImportSpecifier): string {
  const from = parent.parent.parent.moduleSpecifier as ts.StringLiteral;
  return `${from.text}: ${(propertyName ?? name).text}`;
}

function usedMember(node: ts.Node): string[] {
  if (ts.isBindingElement(node)) return [(node.propertyName ?? node.name).getText()];
  const isUse =
    ts.isPropertyAccessExpression(node) || ts.isObjectLiteralExpression(node.parent ?? node);
  const name = isUse && (node as ts.NamedDeclaration).name;
  return name ? [(name as ts.Identifier).text] : [];
}
