import { springData } from 'ngrx-live/dialects';
import { describe } from 'node:test';
import { behaviours } from './behaviours/all';
import { useServer } from './harness/server';

describe('a stand-in for Spring Data REST', () => {
  behaviours({
    server: useServer('spring-data.mjs'),
    path: '/tasks',
    options: springData(),
    lacksPut: true,
    textOptions: springData({
      urls: { search: ':url/search/byName' },
      search: { names: { q: 'text' } },
    }),
  });
});
