import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { applyEach } from '../http/bulk';
import { serveEntities } from '../http/entity-routes';
import { integerId } from '../http/integer-id';
import { record, text, validate } from '../http/validation';
import type { ArticleStore, ArticleWriter } from './article-store';

const writable = z.object({
  title: text('The title', 1, 200),
  category: text('The category', 1, 60),
});
const newArticle = record(writable, ['id', 'version']);
const articleChanges = record(writable.partial(), ['id', 'version']);
// Clients compare ids as text, so they may send 7 as "7".
const anyId = z.union([z.number(), z.string()], 'The id must be a number.');
const bulkUpdate = record(
  z.object({ id: anyId, changes: z.looseObject({}, 'The changes must be a JSON object.') }),
);

const articleId = (id: unknown): number => integerId('article', validate(anyId, id));

export function serveArticles(app: FastifyInstance, articles: ArticleStore): void {
  const create = (writer: ArticleWriter, body: unknown): object =>
    writer.create(validate(newArticle, body));
  const update = (writer: ArticleWriter, id: unknown, body: unknown): object =>
    writer.update(articleId(id), validate(articleChanges, body));
  const remove = (writer: ArticleWriter, id: unknown): null => writer.remove(articleId(id));

  app.get('/api/articles', () => articles.list());
  serveEntities(app, '/api/articles', {
    get: (id) => articles.get(articleId(id)),
    create: (body) => articles.write((writer) => create(writer, body)),
    update: (id, body) => articles.write((writer) => update(writer, id, body)),
    remove: (id) => articles.write((writer) => remove(writer, id)),
  });

  const inBulk =
    (apply: (writer: ArticleWriter, item: unknown) => unknown) =>
    ({ body }: FastifyRequest): unknown[] =>
      articles.write((writer) => applyEach(body, (item) => apply(writer, item)));

  app.post('/api/articles/bulk', inBulk(create));
  app.post('/api/articles/bulk-delete', inBulk(remove));
  app.patch(
    '/api/articles/bulk',
    inBulk((writer, item) => {
      const { id, changes } = validate(bulkUpdate, item);
      return update(writer, id, changes);
    }),
  );
}
