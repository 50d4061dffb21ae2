import assert from 'node:assert/strict';
import { describe } from 'node:test';
import type { Page } from 'playwright-core';
import type { TestServer } from '../server/testing/launch-server';
import { expectFocus, expectText, expectTexts } from './harness/eventually';
import { failRequests } from './harness/network';
import { button, expectAddress } from './harness/shell';
import { useDemo } from './harness/use-demo';

interface Order {
  id: number;
  customerId: number;
  placedAt: number;
}

const pane = (page: Page) => page.getByRole('region', { name: 'Selected customer' });

async function expectAccount(page: Page, server: TestServer, id: number) {
  const get = async <Body>(path: string) => (await server.request<Body>('GET', path)).body;
  const customer = await get<{ name: string; managerId: number }>(`/api/customers/${id}`);
  const manager = await get<{ name: string }>(`/api/users/${customer.managerId}`);
  const orders = (await get<Order[]>('/api/orders'))
    .filter((order) => order.customerId === id)
    .sort((a, b) => b.placedAt - a.placedAt);
  assert.ok(orders.length > 0);

  await expectText(pane(page).getByRole('heading'), customer.name);
  await expectText(pane(page).getByRole('definition').first(), manager.name);
  await expectTexts(
    pane(page).locator('td:first-child'),
    orders.map((order) => `${order.id}`),
  );
}

describe('the customers screen', () => {
  const it = useDemo();

  it('joins a customer with their own orders and manager', async (visit, server) => {
    const page = await visit.open('/customers/47');
    await expectAccount(page, server, 47);

    await page.locator('a[href="/customers/48"]').click();
    await expectAccount(page, server, 48);
    await page.goBack();
    await expectAccount(page, server, 47);
  });

  it('moves through the list by arrow keys, and on to the orders by Tab', async (visit, server) => {
    const page = await visit.open('/customers/47');
    const list = page.getByRole('region', { name: 'Customers', exact: true });
    const following = list.locator('li:has([aria-current]) + li a');
    const id = Number((await following.getAttribute('href'))?.split('/').pop());

    await list.locator('[aria-current]').focus();
    for (const key of ['ArrowUp', 'ArrowDown', 'ArrowDown', 'Enter'])
      await page.keyboard.press(key);
    await expectAccount(page, server, id);
    await page.keyboard.press('Tab');
    await expectFocus(pane(page).getByRole('link').first());
  });

  it('leads from an order to its offer', async (visit) => {
    const page = await visit.open('/customers/47');
    const link = pane(page).getByRole('link').first();
    const instrument = await link.innerText();
    await link.click();
    await expectAddress(page, `/offers/${encodeURIComponent(instrument)}`);
    await page.getByRole('heading', { name: instrument, exact: true }).waitFor();
  });

  it('says that there is no such customer', async (visit) => {
    visit.provokes(404, '/api/customers/9999');
    const page = await visit.open('/customers/9999');
    await expectText(pane(page), 'There is no customer 9999');
  });

  it('keeps the customer when the orders fail, and tries again', async (visit, server) => {
    visit.provokes(500, '/api/orders');
    const page = await visit.context.newPage();
    const repair = await failRequests(page, '/api/orders');
    await page.goto('/customers/47');
    await expectText(page.getByRole('alert'), /The orders could not be loaded/);

    repair();
    await button(page, 'Try again').click();
    await expectAccount(page, server, 47);
  });
});
