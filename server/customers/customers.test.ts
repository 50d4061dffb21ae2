import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { serverForSuite } from '../testing/server-for-suite';

describe('customers', () => {
  const server = serverForSuite();
  const list = async (table: string) =>
    (await server.request<Record<string, unknown>[]>('GET', `/api/${table}`)).body;

  it('gives every customer a manager and orders', async () => {
    const [customers, users, orders] = await Promise.all(
      ['customers', 'users', 'orders'].map(list),
    );

    assert.deepEqual([customers.length, users.length, orders.length], [200, 12, 3000]);
    for (const customer of customers) {
      assert.ok(users.some((user) => user['id'] === customer['managerId']));
      assert.ok(orders.some((order) => order['customerId'] === customer['id']));
    }
  });

  it('finds a customer by its exact id only', async () => {
    const { body } = await server.request('GET', '/api/customers/47');

    assert.deepEqual(body, (await list('customers'))[46]);
    for (const id of ['201', '047', '47.0', 'abc']) {
      assert.deepEqual(await server.request('GET', `/api/customers/${id}`), {
        status: 404,
        body: { message: `There is no customer "${id}".` },
      });
    }
  });
});
