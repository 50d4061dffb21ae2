import { settled, useBrowser } from '../../test/offline-browser';
import { answerReads, openLoaded, openTwo, rows, writesOf } from '../../test/offline-tabs';

const browser = useBrowser();

describe('a retry', () => {
  it.each([
    ['of that write', ({ key }) => key],
    ['of all writes', () => undefined],
  ])('%s does not repeat a create that the tab had not shown as uncertain', async (_, keyOf) => {
    const [first, second] = await openTwo(browser());
    first.collection.create({ name: 'new' });
    const request = await first.request('create');
    await settled();
    second.platform.isDeaf = true;
    request.fail({ status: 503 });
    await settled();
    expect(second.statuses()).toEqual(['sending']);

    await second.outbox.retry(keyOf(second.outbox.waiting()[0]));
    await settled();
    expect([second.statuses(), writesOf(first)]).toEqual([['uncertain'], []]);
  });
});

describe('a write that is sent twice', () => {
  const twins = [7, 8].map((id) => ({ id, name: 'new' }));

  it('shows both rows of a create in every tab, once the user has had it repeated', async () => {
    const tabs = await openTwo(browser());
    const [first] = tabs;
    first.collection.create({ name: 'new' });
    (await first.request('create')).fail({ status: 500 });
    await settled();
    await first.outbox.retry();
    (await first.request('create')).reply(twins[1]);

    for (const tab of tabs) (await tab.request('list')).reply([...rows, ...twins]);
    await settled();
    for (const { collection } of tabs) expect([...collection.ids()].sort()).toEqual([1, 7, 8]);
  });

  it('keeps the row that a late reply has named, when its edit is saved under the other id', async () => {
    const [first, second] = await openTwo(browser());
    first.collection.create({ name: 'new' });
    first.collection.update(first.collection.ids()[1], { price: 2 });
    const late = await first.request('create');
    await settled();
    first.platform.isDeaf = true;
    first.platform.awake$.next(false);
    await settled();
    await second.outbox.retry();
    (await second.request('create')).reply(twins[1]);
    const edit = await second.request('update');
    late.reply(twins[0]);
    const onServer = [...rows, twins[0], { ...twins[1], price: 2 }];
    await answerReads(first, [...rows, ...twins]);
    edit.reply();
    await settled();
    first.platform.awake$.next(true);
    await answerReads(first, onServer);

    expect([...first.collection.all()].sort((a, b) => a.id - b.id)).toEqual(onServer);
  });

  it('has its row read again by a tab that gets a late reply to the first try', async () => {
    const [first, second] = await openTwo(browser());
    first.collection.update(1, { name: 'x' });
    const late = await first.request('update');
    first.platform.isDeaf = true;
    first.platform.awake$.next(false);
    (await second.request('update')).reply({ id: 1, name: 'x', price: 3 });
    await settled();
    late.reply({ id: 1, name: 'x', price: 2 });
    first.platform.awake$.next(true);
    await answerReads(first, [{ id: 1, name: 'x', price: 3 }]);

    expect(first.collection.byId(1)().price).toBe(3);
  });

  it('causes no read if the server had only put it off', async () => {
    const tab = await openLoaded(browser());
    tab.collection.create({ name: 'new' });
    (await tab.request('create')).fail({ status: 401 });
    await settled();
    await tab.outbox.retry();
    (await tab.request('create')).reply(twins[0]);
    await settled();

    expect(tab.asked()).toEqual([]);
  });

  it('has its row read again if the repeat is refused', async () => {
    const tab = await openLoaded(browser());
    tab.collection.update(1, { name: 'x' });
    (await tab.request('update')).fail({ status: 500 });
    (await tab.request('update')).fail({ status: 422 });

    await answerReads(tab, [{ ...rows[0], name: 'x' }]);
    expect(tab.collection.byId(1)().name).toBe('x');
  });
});

describe('an uncertain create that is discarded', () => {
  it('shows in a tab that never heard of it, if it has arrived', async () => {
    const [first, second] = await openTwo(browser());
    second.platform.isDeaf = true;
    first.collection.create({ name: 'new' });
    (await first.request('create')).fail({ status: 500 });
    await settled();
    await first.outbox.discard();
    second.platform.messages$.next({ type: 'changed' });
    await answerReads(second, [...rows, { id: 7, name: 'new' }]);

    expect(second.collection.ids()).toEqual([1, 7]);
  });
});
