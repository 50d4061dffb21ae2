import { type App, APPS } from './apps.mts';

/** Sizes are in bytes, minified and gzipped. */
export interface Limit {
  readonly app: App;
  /** CI fails above this, so that a size cannot grow unnoticed. */
  readonly ceiling: number;
  /** A size, or another app to be no larger than. A miss is printed, and fails nothing. */
  readonly target: number | App;
}

export const LIMITS: readonly Limit[] = [
  { app: APPS.adapter, ceiling: 6000, target: 5000 },
  { app: APPS.feature, ceiling: 58_400, target: APPS.rtk },
];
