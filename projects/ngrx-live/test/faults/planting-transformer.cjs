const { readFileSync } = require('node:fs');
const { createTransformer } = require('jest-preset-angular').default;

const planted = JSON.parse(readFileSync(process.env.PLANTED_FAULT, 'utf8'));

/** The usual transformer, which is handed the planted source in place of one file's own. */
exports.createTransformer = (config) => {
  const usual = createTransformer(config);
  const planting = (method) => (source, path, options) =>
    usual[method](path === planted.path ? planted.source : source, path, options);
  return { process: planting('process'), getCacheKey: planting('getCacheKey') };
};
