import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject } from '@angular/core';
import { withRest } from 'ngrx-live';
import { eventually } from '../../test/app';
import { settled, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();

async function open(restOptions = {}, offline = { idempotent: true }) {
  const tab = await browser().open({
    offline,
    plugins: [withRest('/items', restOptions)],
    providers: [provideHttpClient(), provideHttpClientTesting()],
  });
  const http = tab.inApp(() => inject(HttpTestingController));
  return { ...tab, next: (method, url) => eventually(() => http.expectOne({ method, url }), 5000) };
}

const keyOf = ({ request }) => request.headers.get('Idempotency-Key');

describe('withOffline over REST', () => {
  it('repeats a write with the same key, body and If-Match, whatever it has learnt since', async () => {
    const options = {
      urls: { update: 'PUT /items/:id' },
      prepare: (request, { etag }) => request.clone({ setHeaders: { 'If-Match': etag ?? '' } }),
    };
    const first = await open(options);
    first.collection.load();
    (await first.next('GET', '/items')).flush([{ id: 1, name: 'a', price: 1 }]);
    first.collection.loadOne(1);
    const read = await first.next('GET', '/items/1');
    read.flush({ id: 1, name: 'a', price: 1 }, { headers: { ETag: '"1"' } });
    first.collection.update(1, { name: 'x' });
    const lost = await first.next('PUT', '/items/1');
    await settled();
    first.kill();

    const tab = await open(options);
    (await tab.next('GET', '/items')).flush([{ id: 1, name: 'a', price: 9 }]);
    const repeated = await tab.next('PUT', '/items/1');

    expect(keyOf(lost)).toMatch(/^".+"$/);
    expect(keyOf(read)).toBeNull();
    expect(keyOf(repeated)).toBe(keyOf(lost));
    expect(repeated.request.body).toEqual({ id: 1, name: 'x', price: 1 });
    expect(repeated.request.headers.get('If-Match')).toBe('"1"');
  });

  it('sends a bulk write as one request with one key', async () => {
    const tab = await open({ urls: { removeMany: 'POST /items/bulk-delete' } });
    tab.collection.removeMany([1, 2]);
    const bulk = await tab.next('POST', '/items/bulk-delete');

    expect([bulk.request.body, keyOf(bulk)]).toEqual([[1, 2], expect.stringMatching(/^".+"$/)]);
  });

  it('sends no key unasked', async () => {
    const tab = await open({}, { idempotent: false });
    tab.collection.create({ name: 'new' });

    expect(keyOf(await tab.next('POST', '/items'))).toBeNull();
  });

  it("takes a captive portal's page for no verdict", async () => {
    const tab = await open();
    tab.collection.create({ name: 'new' });
    const page = { text: '<html>Sign in to the train</html>' };
    (await tab.next('POST', '/items')).error(page as never, { status: 200, statusText: 'OK' });
    await settled();

    expect(tab.outbox.waiting()).toMatchObject([{ status: 'waiting', error: { status: 200 } }]);
  });
});
