// The set-up that jest-preset-angular documents, with nothing added for ngrx-live.
export default {
  preset: 'jest-preset-angular',
  setupFilesAfterEnv: ['<rootDir>/setup-jest.ts'],
};
