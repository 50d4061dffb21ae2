import type { FastifyInstance } from 'fastify';
import type { Database } from '../database/database';
import type { ById } from '../http/entity-routes';
import { notFound } from '../http/http-error';
import { integerId } from '../http/integer-id';

/** Customers, their account managers and their orders, all read-only. */
export function serveCustomers(app: FastifyInstance, db: Database): void {
  for (const noun of ['customer', 'user', 'order']) {
    const table = `${noun}s`;
    app.get(`/api/${table}`, () => db.all(`SELECT * FROM ${table} ORDER BY id`));
    app.get<ById>(
      `/api/${table}/:id`,
      ({ params: { id } }) =>
        db.first(`SELECT * FROM ${table} WHERE id = ?`, integerId(noun, id)) ?? notFound(noun, id),
    );
  }
}
