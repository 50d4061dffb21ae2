import ts from 'typescript';

it('infers the types that a user expects, and refuses the marked mistakes', () => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, process.cwd());
  const usages = ['usage', 'callbacks', 'forms-and-offline'].map(
    (name) => `projects/ngrx-live/test/types/${name}.ts`,
  );
  const program = ts.createProgram(usages, {
    ...options,
    pathsBasePath: process.cwd(),
    types: [],
  });

  const problems = usages.flatMap((usage) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(usage)),
  );

  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
}, 180_000);
