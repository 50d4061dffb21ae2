/** Where the dates of sample data begin. It is fixed, so that tests and screenshots repeat. */
export const SAMPLE_EPOCH = Date.UTC(2024, 0, 1);
