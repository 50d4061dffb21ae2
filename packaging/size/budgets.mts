/** The apps that are measured. A budget is in bytes, minified and gzipped, without peers. */
export const BUDGETS = {
  adapter: {
    title: 'the adapter alone',
    budget: 4000,
    app: `export { createEntityAdapter } from 'ngrx-live';`,
  },
  liveFeature: {
    title: 'a feature with REST, route selection and a socket',
    budget: 12_000,
    app: `
      export {
        createEntityFeature, provideEntityFeature, webSocketFeed, withLiveUpdates, withRest,
      } from 'ngrx-live';
      export { withRouteSelection } from 'ngrx-live/router';`,
  },
};
