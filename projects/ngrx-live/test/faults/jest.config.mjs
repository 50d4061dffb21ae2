import usual from '../../../../jest.config.mjs';

// What `ng test` runs with, but for a transform that plants a fault.
export default {
  ...usual,
  rootDir: '../../../..',
  preset: 'jest-preset-angular',
  setupFilesAfterEnv: ['@angular-builders/jest/dist/jest-config/setup-zoneless.js'],
  transform: {
    '^.+\\.(ts|js|mjs|html|svg)$':
      '<rootDir>/projects/ngrx-live/test/faults/planting-transformer.cjs',
  },
};
