export { createFeatureState } from './create-feature-state';
export { createTestBackend } from './create-test-backend';
export { createTestFeed } from './create-test-feed';

export type { FeatureStateOptions } from './create-feature-state';
export type { TestBackend, TestOperation, TestRequest } from './create-test-backend';
export type { TestFeed } from './create-test-feed';
