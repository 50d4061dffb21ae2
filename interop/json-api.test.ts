import { jsonApi } from 'ngrx-live/dialects';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { behaviours } from './behaviours/all';
import { keepsFields } from './behaviours/sparse-fields';
import { startApp } from './harness/app';
import { useServer } from './harness/server';

interface Note {
  id: string;
  text: string;
  task: string | null;
  seeAlso: string[];
}

const names = { q: 'searchText' };

describe('jsonapi-server', () => {
  const server = useServer('json-api.mjs');
  behaviours({
    server,
    path: '/tasks',
    lacksPut: true,
    options: jsonApi(),
    textOptions: jsonApi({ search: { names } }),
    followsLinks: true,
  });

  keepsFields({ server, path: '/tasks', options: jsonApi() }, { 'fields[tasks]': ['name'] });

  it('reads and writes relationships as ids', async (test) => {
    const options = jsonApi<Note>({ relationships: { task: 'tasks', seeAlso: 'tasks' } });
    const notes = startApp(test, `${server.origin}/notes`, options);

    const { id } = await notes.create({ text: 'Soon', task: '50', seeAlso: ['51', '52'] });
    const { data } = await (await fetch(`${server.origin}/notes/${id}`)).json();
    assert.deepEqual(data.relationships.task.data, { type: 'tasks', id: '50' });

    await notes.update(id, { task: null, seeAlso: ['52'] });
    assert.deepEqual(await notes.load(), [{ id, text: 'Soon', task: null, seeAlso: ['52'] }]);
  });
});

describe("jsonapi-server, with paging: 'offset'", () => {
  behaviours({
    server: useServer('json-api.mjs'),
    path: '/tasks',
    lacksPut: true,
    options: jsonApi({ search: { paging: 'offset' } }),
    textOptions: jsonApi({ search: { paging: 'offset', names } }),
  });
});
