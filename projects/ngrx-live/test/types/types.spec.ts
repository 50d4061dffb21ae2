import ts from 'typescript';

it('infers the types that a user expects, and refuses the marked mistakes', () => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, process.cwd());
  const usage = 'projects/ngrx-live/test/types/usage.ts';
  const program = ts.createProgram([usage], {
    ...options,
    pathsBasePath: process.cwd(),
    types: [],
  });

  const problems = ts.getPreEmitDiagnostics(program, program.getSourceFile(usage));

  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
}, 180_000);
