import { join } from 'node:path';
import ts from 'typescript';
import { readDeclarations } from '../../packaging/api/declarations.mts';
import { ROOT } from '../../packaging/built-package.mts';
import type { Api } from './releases.mts';

/** One export, with the same type arguments, as it was released and as it is. */
export interface Pair {
  readonly name: string;
  readonly released: ts.Type;
  readonly current: ts.Type;
}

export interface PairedExports {
  readonly checker: ts.TypeChecker;
  readonly pairs: Pair[];
  /** What does not even compile, such as an export that is gone. */
  readonly errors: string[];
}

/** No file is written here. It lies in the workspace so that imports find its packages. */
const FOLDER = join(ROOT, 'out-tsc/released-api').replaceAll('\\', '/');
const SAMPLES = `interface Row { id: number; text: string } interface Own { own: string }
  type Select = (state: Own) => number;`;
const ARGUMENTS: Record<string, string> = {
  T: 'Row',
  O: "'update'",
  Args: '[Row]',
  S: 'Select',
  Field: "'text'",
  Client: 'never',
  Controls: "{ text: import('@angular/forms').FormControl<string> }",
  Features: '[{ name: string; selectAll: (root: object) => Row[] }]',
};
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  types: [],
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
};
const packageFiles = new Map<string, ts.SourceFile | undefined>();

/** Puts both APIs into one program, so that the compiler can relate their types. */
export function pairExports(released: Api, current: Api): PairedExports {
  const probes = Object.entries(released).flatMap(([entry, text]) => probesOf(entry, text));
  const lines = probes.map(
    ({ type }, index) => `type Pair${index} = [${type('released')}, ${type('current')}];`,
  );
  const root = `${FOLDER}/pairs.ts`;
  const files = new Map([
    [root, [...lines, SAMPLES, 'export {};'].join('\n')],
    ...filesOf('released', released),
    ...filesOf('current', current),
  ]);
  const program = ts.createProgram([root], OPTIONS, hostOf(files));
  const checker = program.getTypeChecker();
  const errors = [...files.keys()]
    .flatMap((path) => program.getSourceFile(path) ?? [])
    .flatMap((file) => program.getSemanticDiagnostics(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
  const pairs = probes.map(({ name }, index) => {
    const alias = program.getSourceFile(root)?.statements[index] as ts.TypeAliasDeclaration;
    const [released, current] = (alias.type as ts.TupleTypeNode).elements.map((node) =>
      checker.getTypeFromTypeNode(node),
    );
    return { name, released, current };
  });
  return { checker, pairs, errors };
}

const moduleOf = (side: string, entry: string): string => `./${side}-${entry.replace('/', '-')}`;

function filesOf(side: string, api: Api): [string, string][] {
  return Object.entries(api).map(([entry, text]) => [
    `${FOLDER}/${moduleOf(side, entry).slice(2)}.d.ts`,
    text.replace(/(?<=from ')ngrx-live[^']*/g, (imported) => moduleOf(side, imported)),
  ]);
}

/** Each export with all of its type arguments, and with only those that it requires. */
function probesOf(entry: string, text: string): { name: string; type(side: string): string }[] {
  const { declarations, exports } = readDeclarations('api.d.ts', text);
  return declarations.flatMap(({ name, node }) => {
    if (!exports.includes(name) || name.startsWith('ɵ')) return [];
    const isValue = !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node);
    const all = [...((node as ts.InterfaceDeclaration).typeParameters ?? [])];
    const lists = [all, all.filter((parameter) => !parameter.default)].map((parameters) =>
      parameters.map(({ name }) => ARGUMENTS[name.text] ?? 'Own').join(),
    );
    return [...new Set(lists)].map((list) => ({
      name,
      type: (side: string) =>
        `${isValue ? 'typeof ' : ''}import('${moduleOf(side, entry)}').${name}${list && `<${list}>`}`,
    }));
  });
}

function hostOf(files: ReadonlyMap<string, string>): ts.CompilerHost {
  const disk = ts.createCompilerHost(OPTIONS);
  return {
    ...disk,
    directoryExists: undefined,
    fileExists: (path) => files.has(path) || disk.fileExists(path),
    getSourceFile(path, version) {
      const text = files.get(path);
      if (text !== undefined) return ts.createSourceFile(path, text, version, true);
      if (!packageFiles.has(path)) packageFiles.set(path, disk.getSourceFile(path, version));
      return packageFiles.get(path);
    },
  };
}
