import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject, InjectionToken } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createEntityFeature, RestOptions, withRest } from 'ngrx-live';
import {
  djangoRest,
  feathers,
  jsonApi,
  jsonServer,
  laravel,
  odata,
  rails,
  springData,
} from 'ngrx-live/dialects';
import { injectHistory } from 'ngrx-live/undo';
import { z } from 'zod';
import { eventually, Item, startApp } from '../../test/app';

// The interop suite runs the dialects against real servers. This is what those servers do not show.

function start(options: RestOptions<Item>, url = '/api/items', setup = {}) {
  const feature = createEntityFeature<Item>({ name: 'items', ...setup });
  const app = startApp(
    feature,
    [withRest(url, options)],
    [provideHttpClient(), provideHttpClientTesting()],
  );
  const http = TestBed.inject(HttpTestingController);
  const next = () => eventually(() => http.expectOne(() => true), 2000);
  async function search(query, page = { index: 0, size: 10 }) {
    app.collection.search({ query, page });
    const sent = await next();
    const { searchParams } = new URL(sent.request.urlWithParams, 'http://localhost');
    return { sent, params: Object.fromEntries(searchParams) };
  }
  async function load(body) {
    const loaded = app.collection.load();
    (await next()).flush(body);
    return loaded;
  }
  return { ...app, feature, http, next, load, search, result: app.collection.searchResult() };
}

describe("the app's options over a dialect's", () => {
  it('merges URLs and the names of parameters', async () => {
    const { collection, search, next } = start(
      djangoRest({ urls: { search: ':url/find/' }, search: { names: { q: 'text' } } }),
    );

    const { sent, params } = await search({ q: 'a', sort: 'name', order: 'desc' });
    collection.loadOne(1);

    expect(sent.request.url).toBe('/api/items/find/');
    expect(params).toEqual({ text: 'a', ordering: '-name', page_size: '10', limit: '10' });
    expect((await next()).request.url).toBe('/api/items/1/');
  });

  it('merges headers from a function that injects', async () => {
    const TOKEN = new InjectionToken('token', { factory: () => 'secret' });
    const { search } = start(jsonApi({ headers: () => ({ Authorization: inject(TOKEN) }) }));

    const { headers } = (await search('')).sent.request;

    expect(headers.get('Authorization')).toBe('secret');
    expect(headers.get('Accept')).toBe('application/vnd.api+json');
  });

  it('gives `map` and `serialize` plain records, and `prepare` the finished request', async () => {
    const { collection, next } = start(
      jsonApi<Item>({
        map: ({ id, title }) => ({ id, name: title }),
        serialize: ({ name }) => ({ title: name }),
        prepare: (request) => request.clone({ body: { ...(request.body as object), meta: {} } }),
      }),
    );

    const created = collection.create({ name: 'a' });
    const sent = await next();
    sent.flush({ data: { type: 'items', id: '1', attributes: { title: 'A' } } });

    expect(sent.request.body).toEqual({
      data: { type: 'items', attributes: { title: 'a' } },
      meta: {},
    });
    await expect(created).resolves.toEqual({ id: '1', name: 'A' });
  });

  it('takes `undefined` for not given', () => {
    expect(feathers({ pagedList: undefined }).pagedList).toBe(true);
    expect(feathers({ pagedList: false }).pagedList).toBe(false);
  });
});

describe('errors for fields', () => {
  it.each([
    [
      "Django's nested serializers",
      djangoRest(),
      { non_field_errors: ['x'], home: { city: ['a', 'b'] }, lines: [{}, { count: ['c'] }] },
      { 'home.city': ['a', 'b'], 'lines.1.count': ['c'] },
    ],
    [
      "a Feathers schema's missing field",
      feathers(),
      { data: [{ instancePath: '/home', params: { missingProperty: 'city' }, message: 'a' }] },
      { 'home.city': ['a'] },
    ],
    [
      'a Feathers hook',
      feathers(),
      { errors: { name: 'a', price: { message: 'b' } } },
      { name: ['a'], price: ['b'] },
    ],
    [
      "JSON:API's pointers",
      jsonApi(),
      {
        errors: [
          { source: { pointer: '/data/attributes/home/city' }, title: 'x', detail: 'a' },
          { source: { pointer: '/data/relationships/author' }, title: 'b' },
          { source: { pointer: '/data' }, title: 'x' },
        ],
      },
      { 'home.city': ['a'], author: ['b'] },
    ],
    [
      "OData's details",
      odata(),
      { error: { message: 'x', details: [{ target: 'home/city', message: 'a' }] } },
      { 'home.city': ['a'] },
    ],
    [
      'Spring Boot',
      springData(),
      { errors: [{ field: 'name', defaultMessage: 'a' }] },
      { name: ['a'] },
    ],
  ])('reads those of %s', (_, { fieldErrors }, body, fields) => {
    expect(fieldErrors(body as never)).toEqual(fields);
  });

  it('finds none in a body of another kind', () => {
    for (const dialect of [djangoRest, feathers, jsonApi, odata, springData]) {
      for (const body of [null, '<html>', ['x'], { detail: 'Not found.' }]) {
        expect(dialect().fieldErrors(body as never)).toBeNull();
      }
    }
  });
});

describe('feathers', () => {
  it('keeps the alternatives of an $or apart', async () => {
    const { params } = await start(feathers()).search({ $or: [{ a: 1 }, { b: { $gt: 2 } }] });

    expect(params).toMatchObject({ '$or[0][a]': '1', '$or[1][b][$gt]': '2' });
  });

  it("names the rows of a bulk delete by the service's id field", async () => {
    const { collection, next } = start(feathers({ multi: true, idField: '_id' }));

    collection.removeMany(['a', 'b']);

    expect(decodeURI((await next()).request.urlWithParams)).toBe(
      '/api/items?_id[$in][]=a&_id[$in][]=b',
    );
  });
});

describe('a list for django-filter', () => {
  it('is not sent if a comma in a value would split it', async () => {
    const { collection, result } = start(djangoRest());

    collection.search({ query: { name__in: ['a,b', 'c'] } });

    await eventually(() => expect(result().error?.message).toContain('"a,b"'));
  });
});

describe('jsonApi', () => {
  it('asks for a page by its number, and finds the total', async () => {
    const { search, result } = start(jsonApi({ search: { paging: 'page' } }));

    const { sent, params } = await search({ q: 'a', kind: ['b', 'c'], include: 'author' });
    sent.flush({ data: [{ id: '1' }], meta: { pagination: { count: 1 } } });

    expect(params).toEqual({
      'filter[search]': 'a',
      'filter[kind]': 'b,c',
      include: 'author',
      'page[number]': '1',
      'page[size]': '10',
    });
    expect(result()).toMatchObject({ entities: [{ id: '1' }], total: 1 });
  });

  it('sends an update with its type and id, and a command as it is', async () => {
    const { collection, next } = start(jsonApi({ type: 'thing' }));
    const loaded = collection.load();
    (await next()).flush({ data: [{ id: '1' }, { id: '2' }] });
    await loaded;

    collection.update(1, { name: 'a' });
    const update = (await next()).request;
    collection.update(2, {}, { command: 'close', body: { why: 'done' } });

    expect(update.body).toEqual({ data: { type: 'thing', id: '1', attributes: { name: 'a' } } });
    expect(update.headers.get('Content-Type')).toBe('application/vnd.api+json');
    expect((await next()).request.body).toEqual({ why: 'done' });
  });
});

describe('a record with only some fields', () => {
  const relationships = { author: 'people' };
  const linked = { id: '1', relationships: { author: { data: { id: '7' } } } };
  const linksOnly = {
    id: '1',
    attributes: { name: 'new' },
    relationships: { author: { links: { related: '/api/items/1/author' } } },
  };

  it('keeps a relationship that a list, a search or a get gives only links for', async () => {
    const { collection, load, search, next } = start(jsonApi({ relationships }));
    const rows = [{ id: '1', name: 'new', author: '7' }];
    await load({ data: [linked] });

    expect(await load({ data: [linksOnly] })).toEqual(rows);
    (await search('')).sent.flush({ data: [linksOnly] });
    expect(collection.all()).toEqual(rows);
    collection.loadOne('1');
    (await next()).flush({ data: linksOnly });
    expect(collection.all()).toEqual(rows);
  });

  it('is a plain entity when it is read from the Location of a create', async () => {
    const { collection, next } = start(jsonApi({ relationships }));

    const created = collection.create({ name: 'new' });
    const headers = { Location: '/api/items/1' };
    (await next()).flush(null, { status: 201, statusText: 'Created', headers });
    (await next()).flush({ data: linksOnly });

    await expect(created).resolves.toEqual({ id: '1', name: 'new' });
  });

  it('is whole when only the fields of another type were chosen', async () => {
    const { collection, load, search } = start(jsonApi());
    await load({ data: [{ type: 'items', id: '1', attributes: { name: 'a' } }] });

    const { sent } = await search({ 'fields[people]': 'name' });
    sent.flush({ data: [{ type: 'items', id: '1' }] });

    expect(collection.all()).toEqual([{ id: '1' }]);
  });

  it('takes what `map` makes of its fields, and nothing that `map` makes up', async () => {
    const map = ({ id, title, is_done, price, due, tags }) => ({
      id,
      name: title.toUpperCase(),
      done: is_done ?? false,
      price: price ?? 0,
      due: Date.parse(due),
      tags,
    });
    const { collection, load, search } = start(odata({ map }));
    const whole = { id: 1, title: 'a', is_done: true, price: 5, due: '1970', tags: ['x'] };
    await load({ value: [whole], '@odata.count': 1 });

    const { sent } = await search({ $select: 'id,title,is_done' });
    sent.flush({ value: [{ id: 1, title: 'b', is_done: false }] });

    expect(collection.all()).toEqual([
      { id: 1, name: 'B', done: false, price: 5, due: 0, tags: ['x'] },
    ]);
  });

  it('takes no default of `map` for a row that a create has brought', async () => {
    const map = ({ id, title, cost }) => ({ id, name: title, price: cost ?? 0 });
    const { collection, next, search } = start(odata({ map }));
    const created = collection.create({ name: 'a' });
    (await next()).flush({ id: 1, title: 'a', cost: 5 });
    await created;

    for (const title of ['b', 'c']) {
      (await search({ $select: 'title', title })).sent.flush({ value: [{ id: 1, title }] });
      expect(collection.all()).toEqual([{ id: 1, name: title, price: 5 }]);
    }
  });

  it("shows that someone has put a value back as it was before the user's write", async () => {
    const map = ({ id, title, cost }) => ({ id, name: title, price: cost });
    const { collection, load, next, search } = start(odata({ map }));
    await load({ value: [{ id: 1, title: 'a', cost: 5 }], '@count': 1 });
    const saved = collection.update(1, { name: 'b' });
    (await next()).flush(null);
    await saved;

    (await search({ $select: 'title' })).sent.flush({ value: [{ id: 1, title: 'a' }] });

    expect(collection.all()).toEqual([{ id: 1, name: 'a', price: 5 }]);
  });

  it('brings the new tag if it has all fields of the row', async () => {
    const { collection, load } = start(odata({ params: { $select: 'name' } }));

    for (const tag of ['W/"1"', 'W/"2"']) {
      await load({ value: [{ id: 1, name: 'a', '@odata.etag': tag }], '@count': 1 });
      expect(collection.all()).toEqual([{ id: 1, name: 'a', '@odata.etag': tag }]);
    }
  });

  it('is read whole before a delete that can be undone', async () => {
    const { feature, collection, next, search } = start(odata());
    const history = TestBed.runInInjectionContext(() => injectHistory(feature));
    (await search({ $select: 'name' })).sent.flush({ value: [{ id: 1, name: 'a' }] });

    const removed = collection.remove(1);
    (await next()).flush({ id: 1, name: 'a', price: 5 });
    (await next()).flush(null);
    await removed;
    history.undo();

    expect((await next()).request.body).toMatchObject({ name: 'a', price: 5 });
  });

  it('passes a schema as a part of its row', async () => {
    const schema = z.object({ id: z.number(), name: z.string().trim(), price: z.number() });
    const { load, search, result, errors } = start(feathers(), '/api/items', { schema });
    await load({ data: [{ id: 1, name: 'a', price: 5 }], total: 1 });

    (await search({ $select: ['name'] })).sent.flush({ data: [{ id: 1, name: ' b ' }] });

    expect([result().entities, errors]).toEqual([[{ id: 1, name: 'b', price: 5 }], []]);
  });
});

describe('jsonServer', () => {
  it('names the option that a search for text needs', async () => {
    const { collection, result } = start(jsonServer());

    collection.search({ query: 'a' });

    await eventually(() => expect(result().error.message).toContain('`searchFields`'));
  });
});

describe('laravel', () => {
  it('leaves a bare record whole that has a field named data', async () => {
    const { collection, next } = start(laravel());

    const loaded = collection.loadOne(1);
    (await next()).flush({ id: 1, data: { size: 3 } });

    expect(await loaded).toEqual({ id: 1, data: { size: 3 } });
  });
});

describe('rails', () => {
  it('asks for JSON, and spells lists and ranges as Rack reads them', async () => {
    const { search } = start(rails({ search: { names: { kind: 'type' } } }));

    const { sent, params } = await search({
      kind: ['bug'],
      due: { from: '2024', to: '' },
      q: { name_in: ['a'] },
    });

    expect(sent.request.headers.get('Accept')).toBe('application/json');
    expect(params).toEqual({
      'type[]': 'bug',
      'due[from]': '2024',
      'q[name_in][]': 'a',
      page: '1',
      per_page: '10',
    });
  });

  it('sends a date in ISO form', () => {
    expect(rails().search.toParams({ due: new Date(0) })).toEqual({
      due: '1970-01-01T00:00:00.000Z',
    });
  });

  it.each([
    ['</items?page=2>; rel="next"', true],
    ['</items?page=1>; rel="first"', false],
    ['</app.css>; rel=preload', true],
  ])('knows whether more follows a full page with the Link %s', async (Link, hasMore) => {
    const { search, result } = start(rails());

    const rows = Array.from({ length: 10 }, (_, id) => ({ id }));
    (await search('')).sent.flush(rows, { headers: { Link } });

    expect(result()).toMatchObject({ status: 'loaded', hasMore });
  });

  it.each([
    [{ 'lines[0].name': ['is blank'], base: ['is locked'] }, { 'lines.0.name': ['is blank'] }],
    [{ errors: ['Name is blank'] }, null],
    [{ status: 400, error: 'Bad Request' }, null],
  ])('finds the errors for fields in %j', (body, fields) => {
    expect(rails().fieldErrors(body as never)).toEqual(fields);
  });
});

describe('odata', () => {
  it('writes each value of a filter as a literal of its type', async () => {
    const guid = '387dab16-3b1f-4966-8bc9-f07980fbec8e';
    const query = { done: false, owner: { id: guid }, code: '7', $filter: 'a or b', $expand: 'c' };

    const { params } = await start(odata()).search(query);

    expect(params).toMatchObject({
      $filter: `(a or b) and (done eq false) and (owner/id eq ${guid}) and (code eq '7')`,
      $expand: 'c',
    });
  });

  it('sends no expression that came as a sort field', async () => {
    const { collection, result, http } = start(odata());

    collection.search({ query: { sort: 'length(secret)' } });

    await eventually(() => expect(result().error.message).toContain('OData property'));
    http.verify();
  });

  it('matches the replies of a batch by their ids', async () => {
    const { collection, next } = start(odata({ batch: true }));

    const created = collection.createMany([{ name: 'a' }, { name: 'b' }]);
    const sent = await next();
    sent.flush({
      responses: [
        { id: '1', status: 400, body: {} },
        { id: '0', status: 201, body: { id: 7, name: 'a' } },
      ],
    });

    expect(sent.request.url).toBe('/api/$batch');
    await expect(created).rejects.toMatchObject({ status: 400 });
    expect(collection.all()).toEqual([{ id: 7, name: 'a' }]);
  });

  it('reads a batch for an `unwrap` of the app that passes on no request', () => {
    const unwrap = odata({ batch: true }).unwrap as (body, operation) => unknown;
    const responses = [1, 0].map((id) => ({ id: `${id}`, status: 201, body: { id } }));

    expect(unwrap({ responses }, 'createMany')).toEqual([{ id: 0 }, { id: 1 }]);
  });

  it('asks a batch to go on after an error, and saves no write that it is silent on', async () => {
    const { collection, next } = start(odata({ batch: true }));

    const created = collection.createMany([{ name: 'a' }, { name: 'b' }]);
    const sent = await next();
    sent.flush({ responses: [{ id: '1', status: 201, body: { id: 7, name: 'b' } }] });

    expect(sent.request.headers.get('Prefer')).toBe('odata.continue-on-error');
    await expect(created).rejects.toMatchObject({ status: 207, changes: { name: 'a' } });
    expect(collection.all()).toEqual([{ id: 7, name: 'b' }]);
  });

  it.each([
    ['204', null],
    ['a record that lacks it', { id: 1 }],
  ])('sends the `@etag` of OData 4.01, and then the ETag of %s', async (_, body) => {
    const map = ({ title, ...rest }) => ({ ...rest, name: title }) as Item;
    const { collection, load, next } = start(odata({ map }));
    await load({ value: [{ id: 1, title: 'a', '@etag': 'W/"1"' }], '@count': 1 });

    collection.update(1, { name: 'b' });
    collection.update(1, { name: 'c' });
    const first = await next();
    first.flush(body, { headers: { ETag: 'W/"2"' } });

    const tags = [first, await next()].map(({ request }) => request.headers.get('If-Match'));
    expect(tags).toEqual(['W/"1"', 'W/"2"']);
  });

  it('reads a row again whose update has brought no new tag', async () => {
    const { collection, load, next } = start(odata());
    await load({ value: [{ id: 1, '@odata.etag': 'W/"1"' }], '@odata.count': 1 });

    collection.update(1, { name: 'b' });
    (await next()).flush(null);

    expect((await next()).request).toMatchObject({ method: 'GET', url: '/api/items(1)' });
  });
});

describe('springData', () => {
  const link = (href) => ({ _links: { self: { href } } });

  it.each([
    ["a controller's Page", { content: [{ id: 1 }], totalElements: 1 }, [1]],
    ['an empty page of HAL', { page: { totalElements: 0 } }, []],
    [
      'an empty page that is not HAL',
      {
        links: [{ rel: 'self', href: '/items' }],
        content: [{ rel: null, collectionValue: true, relTargetType: 'a.Item', value: [] }],
        page: { totalElements: 0 },
      },
      [],
    ],
    ['an empty Page whose content is left out', { totalElements: 0, empty: true }, []],
    [
      'a page that is not HAL',
      { content: [{ links: [{ rel: 'self', href: '/items/3' }] }], page: { totalElements: 1 } },
      [3],
    ],
    [
      'a page of two subclasses',
      {
        _embedded: { cats: [link('/cats/1{?projection}')], dogs: [link('/dogs/007')] },
        page: { totalElements: 2 },
      },
      [1, '007'],
    ],
  ])('reads %s', async (_, body, ids) => {
    const { search, result } = start(springData());

    (await search('')).sent.flush(body);

    expect(result()).toMatchObject({ entities: ids.map((id) => ({ id })), total: ids.length });
  });

  const items = (length) => Array.from({ length }, (_, id) => ({ id }));

  it.each([
    ['a full Slice that is the last', { content: items(10), last: true }, false],
    ['a short Slice that is not', { content: items(3), last: false }, true],
    [
      'a full Slice of HAL with no link to a next',
      { _embedded: { items: items(10) }, _links: { self: {} }, page: { size: 10, number: 0 } },
      false,
    ],
    ['a full array', items(10), true],
  ])('knows whether more follows %s', async (_, body, hasMore) => {
    const { search, result } = start(springData());

    (await search('')).sent.flush(body);

    expect(result()).toMatchObject({ status: 'loaded', hasMore });
  });
});
