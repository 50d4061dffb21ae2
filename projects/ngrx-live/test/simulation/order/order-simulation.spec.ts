import { checkHistories } from '../excuses';
import { HISTORIES } from './defaults';
import { simulate } from './simulate';
import { takeSituations } from './situations';

describe('writes that depend on each other', () => {
  it(`arrive in the order that they need, in ${HISTORIES} histories`, async () => {
    await checkHistories(simulate, {}, HISTORIES);
    const { text, problems } = takeSituations();
    process.stdout.write(`${text}\n`);
    expect(problems).toEqual([]);
  }, 300_000);
});
