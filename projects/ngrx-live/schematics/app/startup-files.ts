import { Tree } from '@angular-devkit/schematics';
import { posix } from 'node:path';
import ts from 'typescript';
import { Project } from './project';

/**
 * The files that `main.ts` imports, directly or not. The root injector is set up in these, and
 * what a spec, a story or a lazy route provides does not count for the app.
 */
export function startupFiles(tree: Tree, project: Project): ts.SourceFile[] {
  const host: ts.ParseConfigHost = {
    useCaseSensitiveFileNames: true,
    readDirectory: () => [],
    fileExists: (path) => !path.includes('/node_modules/') && isFile(tree, path),
    readFile: (path) => (isFile(tree, path) ? tree.readText(path) : undefined),
  };
  const { config = {} } = ts.readConfigFile(project.tsConfig, host.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, host, posix.dirname(project.tsConfig));

  const files: ts.SourceFile[] = [];
  const paths = new Set(host.fileExists(project.main) ? [project.main] : []);
  for (const path of paths) {
    const file = ts.createSourceFile(path, tree.readText(path), ts.ScriptTarget.Latest, true);
    files.push(file);
    for (const node of file.statements) {
      const from = (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) && node;
      if (!from || !from.moduleSpecifier || !ts.isStringLiteral(from.moduleSpecifier)) continue;
      const found = ts.resolveModuleName(from.moduleSpecifier.text, path, options, host);
      if (found.resolvedModule) paths.add(found.resolvedModule.resolvedFileName);
    }
  }
  return files;
}

function isFile(tree: Tree, path: string): boolean {
  try {
    return tree.get(path) !== null;
  } catch {
    // The tree throws for a folder, and for a path outside the workspace.
    return false;
  }
}
