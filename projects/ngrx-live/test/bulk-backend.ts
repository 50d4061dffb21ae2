/** A test back end with bulk calls. Each is a request of its single operation, with one array. */
export function withBulkCalls(backend) {
  return {
    ...backend,
    createMany: (entities) => backend.create(entities),
    updateMany: (updates) => backend.update(updates.map(({ id, changes }) => ({ id, changes }))),
    removeMany: (ids) => backend.remove(ids),
    withIdempotencyKey: (key) => withBulkCalls(backend.withIdempotencyKey(key)),
  };
}
