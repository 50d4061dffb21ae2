import { createCompilerHost, NgtscProgram, readConfiguration } from '@angular/compiler-cli';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { entryPoints, ROOT } from '../built-package.mts';
import { type Example, importedExample } from './examples.mts';

/** Compiles examples against the built package, and gives each error as `page:line: message`. */
export function compileExamples(examples: readonly Example[]): string[] {
  // Inside the workspace, so that the examples find its packages.
  mkdirSync(join(ROOT, 'out-tsc'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, 'out-tsc/manual-'));
  try {
    const files = examples.map((example, index) => {
      const file = join(folder, `example-${index}.ts`);
      writeFileSync(file, withImportsResolved(examples, example));
      return file;
    });
    return diagnose(files).map(({ file, start = 0, messageText }) => {
      const message = ts.flattenDiagnosticMessageText(messageText, '\n');
      const example = examples[Number(/example-(\d+)\.ts/.exec(file?.fileName ?? '')?.[1])];
      if (!file || !example) return message;
      const { line } = file.getLineAndCharacterOfPosition(start);
      return `${example.page}:${example.line + line}: ${message}`;
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function withImportsResolved(examples: readonly Example[], importer: Example): string {
  return importer.code.replace(/(?<=\b(?:from|import)\s*\(?\s*['"])\.\.?\/[^'"]+/g, (path) => {
    const imported = importedExample(examples, importer, path);
    return imported ? `./example-${examples.indexOf(imported)}` : path;
  });
}

function diagnose(files: string[]): ts.Diagnostic[] {
  const { options } = readConfiguration(join(ROOT, 'tsconfig.json'), {
    noEmit: true,
    strictTemplates: true,
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: ['jest'],
    paths: Object.fromEntries(entryPoints().map(({ name, types }) => [name, [types]])),
  });
  const program = new NgtscProgram(files, options, createCompilerHost({ options }));
  return [
    ...program.getTsOptionDiagnostics(),
    ...program.getTsSyntacticDiagnostics(),
    ...program.getTsSemanticDiagnostics(),
    ...program.getNgSemanticDiagnostics(),
  ];
}
