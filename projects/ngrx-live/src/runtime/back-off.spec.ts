import { BackOff, backOff } from './back-off';

it.each([
  [0, [250, 500, 1000, 15_000, 15_000]],
  [1, [500, 1000, 2000, 30_000, 30_000]],
])(
  'doubles the wait up to its cap, and shortens it by up to half at random (%p)',
  (random, waits) => {
    const spy = jest.spyOn(Math, 'random').mockReturnValue(random);
    expect([0, 1, 2, 10, 5000].map((attempt) => backOff(attempt))).toEqual(waits);
    spy.mockRestore();
  },
);

describe('BackOff', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());

  it('waits for as long as the server has asked, if that is longer', () => {
    const retry = jest.fn();
    new BackOff().wait(retry, 9000);
    jest.advanceTimersByTime(8999);
    expect(retry).not.toHaveBeenCalled();
    jest.advanceTimersByTime(1);
    expect(retry).toHaveBeenCalledTimes(1);
  });

  it('counts a failure once, and retries once, when it is told of it twice', () => {
    const retry = jest.fn();
    const waits = new BackOff();
    waits.wait(retry);
    waits.wait(retry);
    jest.runAllTimers();
    expect([waits.failures, waits.isWaiting, retry.mock.calls.length]).toEqual([1, false, 1]);
  });

  it.each([
    [4999, 1],
    [5000, 0],
  ])('after a connection of %p ms, has a count of %p', (ms, failures) => {
    const waits = new BackOff();
    waits.wait(() => waits.connected());
    jest.runAllTimers();
    jest.advanceTimersByTime(ms);
    waits.disconnected();
    expect(waits.failures).toBe(failures);
  });
});
