interface Budget {
  readonly title: string;
  /** The target, in bytes, minified and gzipped, without peers. */
  readonly budget: number;
  /** Only for a target that is missed: what CI holds the size to meanwhile, so that it cannot grow. */
  readonly ceiling?: number;
  readonly app: string;
}

/** The apps that are measured. */
export const BUDGETS: Record<string, Budget> = {
  adapter: {
    title: 'the adapter alone',
    budget: 4000,
    app: `export { createEntityAdapter } from 'ngrx-live';`,
  },
  liveFeature: {
    title: 'a feature with REST, route selection and a socket',
    budget: 12_000,
    ceiling: 23_500,
    app: `
      export {
        createEntityFeature, provideEntityFeature, webSocketFeed, withLiveUpdates, withRest,
      } from 'ngrx-live';
      export { withRouteSelection } from 'ngrx-live/router';`,
  },
};
