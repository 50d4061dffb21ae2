import ts from 'typescript';
import { type Declarations, mentionedBy } from './declarations.mts';

/** The exports without a doc comment. An editor shows each overload's own, so each needs one. */
export function undocumented({ declarations }: Declarations): string[] {
  const isDocumented = (node: ts.Node): boolean =>
    node.getChildren().some((child) => ts.isJSDoc(child) && !!child.comment);
  return declarations
    .filter(({ node, isExported }) => isExported && !isDocumented(node))
    .map(({ name }) => name);
}

/** The declarations that mention `any`, exported or not. */
export function usingAny({ declarations }: Declarations): string[] {
  const hasAny = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.AnyKeyword || !!node.forEachChild(hasAny);
  return declarations.filter(({ node }) => hasAny(node)).map(({ name }) => name);
}

/**
 * The types that a public signature names, and that an app cannot import. An interface's base is
 * not among them, since an app meets only its members. Nor are the types of members with `ɵ`.
 */
export function unimportable({ declarations }: Declarations): string[] {
  const reached = new Set(declarations.filter(({ isExported }) => isExported));
  const missing = new Set<string>();
  const follow = (names: string[], { isBase = false } = {}): void => {
    for (const declaration of declarations.filter(({ name }) => names.includes(name))) {
      reached.add(declaration);
      if (!isBase && !declaration.isExported) missing.add(declaration.name);
    }
  };
  // The loop also visits the declarations that it adds.
  for (const { node } of reached) {
    node.forEachChild((part) => {
      if (ts.isPropertySignature(part) && part.name.getText().startsWith('ɵ')) return;
      if (!ts.isHeritageClause(part)) return follow(mentionedBy(part));
      for (const { expression, typeArguments = [] } of part.types) {
        follow([expression.getText()], { isBase: true });
        follow([...typeArguments].flatMap(mentionedBy));
      }
    });
  }
  return [...missing].sort();
}
