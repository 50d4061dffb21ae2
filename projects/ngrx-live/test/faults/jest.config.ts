import type { Config } from 'jest';
import usual from '../../../../jest.config';

// What `ng test` runs with, but for a transform that plants a fault.
const config: Config = {
  ...usual,
  rootDir: '../../../..',
  preset: 'jest-preset-angular',
  setupFilesAfterEnv: ['@angular-builders/jest/dist/jest-config/setup-zoneless.js'],
  transform: {
    '^.+\\.(ts|js|mjs|html|svg)$': [
      '<rootDir>/projects/ngrx-live/test/faults/planting-transformer.cjs',
      { tsconfig: '<rootDir>/tsconfig.spec.json' },
    ],
  },
};

export default config;
