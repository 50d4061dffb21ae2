import type { FastifyInstance } from 'fastify';

/** Each operation validates its own input, and throws an `HttpError` to refuse it. */
export interface EntityOperations {
  get(id: string): object;
  create(body: unknown): object;
  update(id: string, body: unknown): object;
  remove(id: string): void;
}

export interface ById {
  Params: { id: string };
}

/** The REST routes for single entities of a collection that can be written. */
export function serveEntities(app: FastifyInstance, url: string, entities: EntityOperations): void {
  app.post(url, ({ body }, reply) => {
    const created = entities.create(body);
    reply.code(201).send(created);
  });
  app.get<ById>(`${url}/:id`, ({ params }) => entities.get(params.id));
  app.patch<ById>(`${url}/:id`, ({ params, body }) => entities.update(params.id, body));
  app.delete<ById>(`${url}/:id`, ({ params }, reply) => {
    entities.remove(params.id);
    reply.code(204).send();
  });
}
