const { readFileSync } = require('node:fs');
const usual = require('../transform.cjs');

const planted = JSON.parse(readFileSync(process.env.PLANTED_FAULT, 'utf8'));

/** The usual transformer, which is handed the planted source in place of one file's own. */
const planting = (method) => (source, path, options) =>
  usual[method](path === planted.path ? planted.source : source, path, options);

module.exports = { process: planting('process'), getCacheKey: planting('getCacheKey') };
