import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { type EntryPoint, SOURCE } from '../built-package.mts';
import { publicTypes } from './public-types.mts';

export const REPORTS = join(SOURCE, 'api');

export function reportPath({ name }: EntryPoint): string {
  return join(REPORTS, `${name.replaceAll('/', '-')}.md`);
}

/** All types of an entry point, sorted and without comments, so that only a real change shows. */
export async function apiReport(entry: EntryPoint): Promise<string> {
  const { file, declarations } = publicTypes(entry);
  const printer = ts.createPrinter({ removeComments: true });
  const print = (node: ts.Node): string => printer.printNode(ts.EmitHint.Unspecified, node, file);

  const code = [
    file.statements.filter(ts.isImportDeclaration).map(print).sort().join('\n'),
    ...declarations.map(({ node, isExported }) => {
      const isDeprecated = !!ts.getJSDocDeprecatedTag(node);
      const notes = `${isExported ? '' : '// not exported\n'}${isDeprecated ? '// deprecated\n' : ''}`;
      return notes + print(node);
    }),
    ...file.statements.filter(ts.isExportDeclaration).map(print),
  ];
  const page = [
    `# API report of \`${entry.name}\``,
    'Written by `npm run api:update`, and compared by `npm run test:package`.',
    `\`\`\`ts\n${code.join('\n\n')}\n\`\`\``,
  ];
  const filepath = reportPath(entry);
  return format(page.join('\n\n'), { ...(await resolveConfig(filepath)), filepath });
}
