const { runInContext } = require('node:vm');
const { EventSource } = require('eventsource');
const { TestEnvironment } = require('jest-environment-jsdom');

/** Those that no test replaces. `Date` is left out for the fake timers. */
const BUILT_INS =
  'Array, JSON, Map, Math, Number, Object, Reflect, Set, String, Symbol, WeakMap, WeakSet';

/** jsdom, plus the platform globals that every browser has and jsdom leaves out. */
module.exports = class extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    const globals = { EventSource, fetch, setImmediate, structuredClone, TextDecoder, TextEncoder };
    Object.assign(this.global, globals);
    // Node intercepts each read of a sandbox's global, which is slow. A constant is read directly.
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.getVmContext());
  }

  // Servers under test must load their Node builds, not their browser stubs.
  exportConditions() {
    return ['node', 'require', 'default'];
  }
};
