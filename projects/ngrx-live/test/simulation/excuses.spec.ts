import { assertEqualUnless, checkHistories, excuse, takeExcuses } from './excuses';

const use = (name: string, times: number) => Array.from({ length: times }, () => excuse(name));

describe('the excuses of a simulation', () => {
  afterEach(() => jest.restoreAllMocks());

  it('are each listed with their count, also if they were never used', () => {
    use('a late push', 100);
    const { text, problems } = takeExcuses({ 'a late push': 100, 'a lost reply': 4 }, 1000);
    expect(text).toMatch(/100 +130 +a late push\n +0 +10 +a lost reply/);
    expect(problems).toEqual([]);
  });

  it('fail a run that uses one too often for its length', () => {
    use('a late push', 20);
    expect(takeExcuses({ 'a late push': 100 }, 100).problems).toEqual([]);
    use('a late push', 21);
    expect(takeExcuses({ 'a late push': 100 }, 100).problems).toEqual([
      'The excuse "a late push" was used 21 times, and its cap is 20.',
    ]);
  });

  it('are used only for a mismatch, and only if their condition holds', () => {
    const conditions = { 'a lost reply': false, 'a late push': true };
    assertEqualUnless({ a: 1 }, { a: 1 }, 'law 9', conditions);
    assertEqualUnless({ a: 1 }, { a: 2 }, 'law 9', conditions);
    expect(() => assertEqualUnless(1, 2, 'law 9', { 'a lost reply': false })).toThrow('law 9');
    expect(takeExcuses({}, 1).text).toMatch(/:\n +1 +0 +a late push$/);
  });

  it('fail a spec that uses one which is not declared', async () => {
    const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
    await expect(checkHistories(() => excuse('bad luck'), {}, 3)).rejects.toThrow(
      'The excuse "bad luck" is not declared.',
    );
    expect(write).toHaveBeenCalledWith(expect.stringMatching(/3 +0 +bad luck/));
  });
});
