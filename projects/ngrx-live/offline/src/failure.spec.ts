import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { withBackend, withRest } from 'ngrx-live';
import { djangoRest } from 'ngrx-live/dialects';
import { catchError, EMPTY, Subject } from 'rxjs';
import { eventually } from '../../test/app';
import { serveApi } from '../../test/http-server';
import { settled, track, useBrowser } from '../../test/offline-browser';
import { openLoaded } from '../../test/offline-tabs';

const browser = useBrowser();

/** A tab whose feature is at a real server. */
async function openAt(answer, { rest = {}, http = [], ...setting } = {}) {
  const api = await serveApi(answer);
  const tab = await browser().open({
    checks: {},
    plugins: [withRest(`${api.url}/items`, rest)],
    providers: [provideHttpClient(...http)],
    ...setting,
  });
  return { ...tab, api };
}

const echo = ({ body }) => ({ body: { id: 1, ...body } });

describe('a write that gets no word from the server', () => {
  const swallow = withInterceptors([
    (request, next) => next(request).pipe(catchError(() => EMPTY)),
  ]);

  it.each([
    ['uncertain', false],
    ['waiting', true],
  ])('is %s if an interceptor swallows its 503', async (status, idempotent) => {
    const tab = await openAt(() => ({ status: 503 }), { http: [swallow], offline: { idempotent } });
    tab.collection.create({ name: 'x' });

    await eventually(
      () => expect(tab.outbox.waiting()).toMatchObject([{ status, error: { status: 0 } }]),
      3000,
    );
    expect(tab.outbox.refused()).toEqual([]);
  });

  it.each([
    ['fails', (reply) => reply.error(new Error('NG0205: Injector has already been destroyed.'))],
    ['completes', (reply) => reply.complete()],
  ])('is uncertain if its request %s as its app ends', async (_, cutOff) => {
    const reply = new Subject();
    const create = jest.fn(() => reply);
    const first = await browser().open({ plugins: [withBackend(() => ({ create }))] });
    first.collection.create({ name: 'x' });
    await eventually(() => expect(create).toHaveBeenCalled());
    first.destroy();
    cutOff(reply);
    await settled();

    const tab = await browser().open();
    await settled();
    expect([tab.statuses(), tab.outbox.refused()]).toEqual([['uncertain'], []]);
  });
});

describe('a write that cannot be sent', () => {
  const cycle = {};
  Object.assign(cycle, { cycle });

  it.each([
    ['a bigint', 1n, /BigInt/, []],
    ['a cycle', cycle, /circular/, []],
    ['a bigint, under fetch', 1n, /BigInt/, [withFetch()]],
    ['a cycle, under fetch', cycle, /circular/, [withFetch()]],
  ])('is refused for %s, and lets its row go on', async (_, price, cause, http) => {
    const tab = await openAt(echo, { http });
    tab.store.dispatch(tab.feature.cacheActions.setAll({ entities: [{ id: 1 }] }));
    const bad = track(tab.collection.update(1, { price }));
    const good = track(tab.collection.update(1, { name: 'x' }));
    await eventually(() => expect(good.status).toBe('resolved'), 3000);

    expect([bad.status, bad.value.status]).toEqual(['rejected', null]);
    expect(bad.value.message).toMatch(cause);
    expect(tab.api.lines()).toEqual(['PATCH /items/1']);
  });

  it('is sent if an interceptor knows how', async () => {
    const asText = (request, next) => next(request.clone({ body: { price: '1' } }));
    const tab = await openAt(echo, { http: [withInterceptors([asText])] });

    expect(await tab.collection.create({ price: 1n })).toEqual({ id: 1, price: '1' });
  });

  it("is refused for a TypeError in the app's `serialize`", async () => {
    const tab = await openAt(echo, { rest: { serialize: ({ name }) => name.trim() } });
    const saved = track(tab.collection.create({ price: 1 }));

    await eventually(() => expect(saved.value?.message).toMatch(/trim/), 3000);
  });
});

describe('writes whose session has ended', () => {
  const signedOut = { detail: 'Authentication credentials were not provided.' };

  it.each([
    ['the app', { needsSignIn: ({ status }) => status === 403 }, {}],
    ['the Django dialect', djangoRest(), signedOut],
  ])('wait for a sign-in if %s knows the answer', async (_, rest, body) => {
    let answer = (): unknown => ({ status: 403, body });
    let id = 0;
    const tab = await openAt(() => answer(), { rest, user: 'a' });
    const saves = ['x', 'y', 'z'].map((name) => track(tab.collection.create({ name })));
    await eventually(() => expect(tab.outbox.waiting()[2].error.status).toBe(403), 3000);
    expect([tab.statuses().length, tab.collection.total()]).toEqual([3, 3]);

    await eventually(() => expect(tab.statuses()).not.toContain('sending'));
    answer = () => ({ status: 201, body: { id: ++id } });
    tab.signIn(null);
    tab.signIn('a');
    await eventually(() => expect(saves.map(({ status }) => status)).not.toContain('pending'));
    expect([id, tab.outbox.refused()]).toEqual([3, []]);
  });

  it('leave a resync to be tried again', async () => {
    const statuses = [200, 403, 200];
    const answer = () => ({ status: statuses.shift(), body: [{ id: statuses.length }] });
    const tab = await openAt(answer, { rest: { needsSignIn: ({ status }) => status === 403 } });
    await tab.collection.load();
    tab.collection.resync();

    await eventually(() => expect(tab.collection.ids()).toEqual([0]), 5000);
  });

  it('are told from one that Django does not permit', async () => {
    const body = { detail: 'You do not have permission to perform this action.' };
    const tab = await openAt(() => ({ status: 403, body }), { rest: djangoRest() });

    await expect(tab.collection.create({ name: 'x' })).rejects.toMatchObject({ status: 403 });
  });
});

it('leaves the writes of an app that has ended to the next run', async () => {
  const tab = await openLoaded(browser());
  for (const name of ['x', 'y']) tab.collection.update(1, { name });
  const first = await tab.request('update');
  tab.destroy();
  first.reply();
  await settled();

  expect(tab.asked()).toEqual([]);
});
