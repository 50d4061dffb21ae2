// A stand-in for Spring Data REST, written from its reference: HAL without ids, pages from 0, a
// query method under `search`, and the errors of a validator.
import express from 'express';
import { HOST, PORT, SEED } from './setting.mjs';

const BASE = `http://${HOST}:${PORT}/tasks`;
const DEFAULT_PAGE_SIZE = 20;
const MAX_PAGE_SIZE = 50;

let lastId = 0;
const tasks = new Map(SEED.map((task) => [++lastId, { ...task, id: lastId }]));

function resource({ id, ...fields }) {
  const link = { href: `${BASE}/${id}` };
  return { ...fields, _links: { self: link, task: { href: `${link.href}{?projection}` } } };
}

function pageOf(rows, query) {
  const number = Number(query.page ?? 0);
  const size = Math.min(Number(query.size ?? DEFAULT_PAGE_SIZE), MAX_PAGE_SIZE);
  const [field, direction] = (query.sort ?? 'id').split(',');
  const sign = direction === 'desc' ? -1 : 1;
  rows.sort((a, b) => sign * (Number(a[field] > b[field]) - Number(a[field] < b[field])));
  return {
    _embedded: { tasks: rows.slice(number * size, (number + 1) * size).map(resource) },
    _links: { self: { href: BASE } },
    page: { size, totalElements: rows.length, totalPages: Math.ceil(rows.length / size), number },
  };
}

function save(response, { id, name, kind, price }) {
  if (name.length > 40) {
    const message = 'size must be between 0 and 40';
    const errors = [{ entity: 'Task', property: 'name', invalidValue: name, message }];
    return response.status(400).json({ errors });
  }
  tasks.set(id, { id, name, kind, price });
  return response.json(resource(tasks.get(id)));
}

express()
  .set('query parser', 'simple')
  .use(express.json(), (_, response, next) => {
    response.type('application/hal+json');
    next();
  })
  .param('id', (request, response, next, id) => {
    request.task = tasks.get(Number(id));
    return request.task ? next() : response.status(404).end();
  })
  .get('/stored', (_, response) => response.json([...tasks.values()]))
  .get('/tasks', ({ query }, response) => {
    // As for a repository with Querydsl, where a parameter filters by its property.
    const kinds = [query.kind ?? []].flat();
    const rows = [...tasks.values()].filter(({ kind }) => !kinds.length || kinds.includes(kind));
    response.json(pageOf(rows, query));
  })
  .get('/tasks/search/byName', ({ query }, response) => {
    const text = (query.text ?? '').toLowerCase();
    const rows = [...tasks.values()].filter(({ name }) => name.toLowerCase().includes(text));
    response.json(pageOf(rows, query));
  })
  .post('/tasks', ({ body }, response) => {
    const id = ++lastId;
    save(response.status(201).location(`${BASE}/${id}`), { ...body, id });
  })
  .get('/tasks/:id', ({ task }, response) => response.json(resource(task)))
  .patch('/tasks/:id', ({ task, body }, response) =>
    save(response, { ...task, ...body, id: task.id }),
  )
  .delete('/tasks/:id', ({ task }, response) => {
    tasks.delete(task.id);
    response.status(204).end();
  })
  .listen(PORT, HOST);
