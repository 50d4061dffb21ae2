const { EventSource } = require('eventsource');
const { TestEnvironment } = require('jest-environment-jsdom');

/** jsdom, plus the platform globals that every browser has and jsdom leaves out. */
module.exports = class extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    const globals = { EventSource, fetch, setImmediate, structuredClone, TextDecoder, TextEncoder };
    Object.assign(this.global, globals);
  }

  // Servers under test must load their Node builds, not their browser stubs.
  exportConditions() {
    return ['node', 'require', 'default'];
  }
};
