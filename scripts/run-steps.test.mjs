import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runSteps } from './run-steps.mjs';

const step = (name, scripts, after = []) => ({
  name,
  after,
  commands: scripts.map((script) => [process.execPath, '--eval', script]),
});

function run(steps, lanes) {
  const lines = [];
  const print = (text) => lines.push(text.replace(/ in \d+ s/g, '').trim());
  return { lines, done: runSteps(steps, { lanes, print }) };
}

describe('running the steps', () => {
  it('starts a step only when its build has passed, and prints its output', async () => {
    const { lines, done } = run([step('b', ['console.log("Hi")'], ['a']), step('a', ['0'])], 2);
    await done;
    assert.deepEqual(lines.slice(0, 4), ['Started a', 'Passed a', 'Started b', 'Hi\nPassed b']);
  });

  for (const [how, script] of [
    ['fails', 'process.exit(1)'],
    ['is killed', 'process.kill(process.pid, "SIGKILL")'],
  ]) {
    it(`fails, and starts nothing more, if a command ${how}`, async () => {
      const { lines, done } = run([step('a', [script, 'console.log("Hi")']), step('b', ['0'])], 1);
      await assert.rejects(done, /Failed: a/);
      assert.deepEqual(lines, ['Started a', 'FAILED a', 'FAILED a\nNot run: b']);
    });
  }
});
