import { startDrivenApp } from '../../test/app';

const me = { name: 'a', price: 1 };

describe.each([
  ['a constant id', () => 'me'],
  ['an id with a default', (user) => user.id ?? 'me'],
])('a record with %s', (_, selectId) => {
  it.each([
    ['the record', { name: 'x', price: 2 }, { name: 'x', price: 2 }],
    ['nothing', undefined, { name: 'x', price: 1 }],
    ['a receipt', { ok: true }, { name: 'x', price: 1 }],
  ])('is updated by a server that answers with %s', async (_, reply, expected) => {
    const { collection, backend, errors } = startDrivenApp({
      entities: [me],
      options: { selectId },
    });
    const saved = collection.update('me', { name: 'x' });
    expect(collection.all()).toEqual([{ name: 'x', price: 1 }]);
    backend.request('update').reply(reply);

    expect([await saved, collection.all(), errors]).toEqual([expected, [expected], []]);
  });

  it('is updated by an upsert', async () => {
    const { collection, backend } = startDrivenApp({ entities: [me], options: { selectId } });
    const saved = collection.upsert({ name: 'x', price: 1 });
    backend.request('update').reply();
    await saved;

    expect(collection.all()).toEqual([{ name: 'x', price: 1 }]);
  });
});

it('creates a record with a constant id', async () => {
  const { collection, backend } = startDrivenApp({ options: { selectId: () => 'me' } });
  const saved = collection.create(me);
  backend.request('create').reply({ ...me, price: 2 });
  await saved;

  expect(collection.byId('me')()).toEqual({ ...me, price: 2 });
});

describe('a row whose id is what `selectId` makes of nothing', () => {
  it('outlasts an update', async () => {
    const options = { selectId: (item) => Number(item.id ?? 0) };
    const { collection, backend } = startDrivenApp({ entities: [{ id: 0, ...me }], options });
    const saved = collection.update(0, { name: 'x' });
    backend.request('update').reply({ id: 0, name: 'x', price: 2 });
    await saved;

    expect(collection.all()).toEqual([{ id: 0, name: 'x', price: 2 }]);
  });
});
