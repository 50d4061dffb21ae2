import { startDrivenApp } from '../../test/app';

const entities = [{ id: 1, name: 'a' }];

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function leavePage() {
  const event = new Event('beforeunload', { cancelable: true });
  window.dispatchEvent(event);
  return event.defaultPrevented ? 'asked' : 'left';
}

describe('a write with a delay', () => {
  it("shows at once, is sent when its time has come, and its row's next write follows", () => {
    const { collection, backend } = startDrivenApp({ entities });
    collection.update(1, { name: 'x' }, { delay: 5000 });
    collection.remove(1);
    expect(collection.total()).toBe(0);

    jest.advanceTimersByTime(4999);
    expect(backend.requests).toEqual([]);
    jest.advanceTimersByTime(1);
    backend.request('update').reply();
    backend.request('remove').reply();
    expect(collection.hasUnsaved()).toBe(false);
  });

  it('is sent as the page is left, and has the user asked until it is saved', () => {
    const { collection, backend } = startDrivenApp({ entities });
    collection.remove(1, { delay: 5000 });

    expect(leavePage()).toBe('asked');
    backend.request('remove').reply();
    expect(leavePage()).toBe('left');
  });

  it('is sent when the page goes out of sight', () => {
    const { collection, backend } = startDrivenApp({ entities });
    collection.remove(1, { delay: 5000 });
    const hidden = jest.spyOn(document, 'hidden', 'get').mockReturnValue(true);
    document.dispatchEvent(new Event('visibilitychange'));
    hidden.mockRestore();

    backend.request('remove').reply();
    expect(collection.hasUnsaved()).toBe(false);
  });

  it.each([-1, NaN, '5', Infinity])('needs a time, and not %p', async (delay) => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => undefined);
    const { collection } = startDrivenApp({ entities });

    await expect(collection.remove(1, { delay } as never)).rejects.toThrow('`delay`');
    logged.mockRestore();
  });
});
