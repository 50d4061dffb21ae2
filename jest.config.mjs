// The Angular builder adds the preset and the zoneless test environment.
/** @type {import('jest').Config} */
const config = {
  roots: ['<rootDir>/projects'],
  modulePathIgnorePatterns: ['<rootDir>/projects/ngrx-live/package.json'],
  testPathIgnorePatterns: ['/schematics/'],
  moduleNameMapper: {
    '^ngrx-live$': '<rootDir>/projects/ngrx-live/src/public-api.ts',
    '^ngrx-live/internal$': '<rootDir>/projects/ngrx-live/src/internal-api.ts',
    '^ngrx-live/(router|cdk|dialects|feeds|forms|offline|testing|undo)$':
      '<rootDir>/projects/ngrx-live/$1/src/public-api.ts',
  },
  // The preset's own pattern, so that this takes the place of its transform.
  transform: { '^.+\\.(ts|js|mjs|html|svg)$': '<rootDir>/projects/ngrx-live/test/transform.cjs' },
  testEnvironment: '<rootDir>/projects/ngrx-live/test/environment.cjs',
  testTimeout: 60_000,
};

export default config;
