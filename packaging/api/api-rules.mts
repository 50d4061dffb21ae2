import ts from 'typescript';
import type { Declarations } from './declarations.mts';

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
