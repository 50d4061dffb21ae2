/** How many seeds `npm test` runs, and so how many `npm run test:faults` has to catch a fault in. */
export const HISTORIES = 500;
