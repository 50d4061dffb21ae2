import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { findTestFiles, planTests } from './plan-tests.mjs';
import { STEPS } from './test-steps.mjs';

const FILES = findTestFiles('.');
const names = (...words) => planTests(STEPS, FILES, words).map(({ name }) => name);

describe('the plan of the tests', () => {
  it('has each step once in the two commands of CI', () => {
    const all = STEPS.map(({ name }) => name);
    assert.deepEqual(names('--all'), all);
    assert.deepEqual([...names(), ...names('--all', '--rest')].sort(), all.sort());
  });

  it('hands a new test file to exactly one command', () => {
    for (const folder of ['e2e', 'e2e/new', 'server/new']) {
      const file = `${folder}/new.test.ts`;
      const args = planTests(STEPS, [...FILES, file], ['--all']).flatMap((s) => s.commands.flat());
      assert.equal(args.filter((arg) => arg === file).length, 1, file);
    }
  });

  it('refuses a test file that no step would run', () => {
    for (const file of ['src/a.spec.ts', 'interop/new/a.test.ts', 'projects/a.spec.mts']) {
      assert.throws(() => planTests(STEPS, [...FILES, file], []), /No step runs/, file);
    }
  });

  it('refuses a step whose files have gone', () => {
    const others = FILES.filter((file) => !file.includes('offer-selection'));
    assert.throws(() => planTests(STEPS, others, []), /"main-job" has no test file/);
  });

  it('adds the build that a named step needs, and refuses an unknown name', () => {
    assert.deepEqual(names('package'), ['library-build', 'package']);
    assert.throws(() => names('pakage'), /There is no step "pakage"/);
  });
});
