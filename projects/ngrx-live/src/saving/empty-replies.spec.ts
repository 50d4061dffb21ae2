import { EMPTY, of } from 'rxjs';
import { startDrivenApp } from '../../test/app';

afterEach(() => jest.restoreAllMocks());

it.each([
  ['hints at a write whose observable is empty', EMPTY, [[expect.stringMatching(/throwIfEmpty/)]]],
  ['gives no hint for one that emits nothing of use', of(undefined), []],
])('%s', async (_, reply, hints) => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  const { collection } = startDrivenApp({ backend: { create: () => reply } });
  await collection.create({ id: 1, name: 'a' });

  expect([collection.ids(), warn.mock.calls]).toEqual([[1], hints]);
});
