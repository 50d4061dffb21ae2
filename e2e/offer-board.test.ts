import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { eventually, expectFocus, expectText, expectTexts, textsOf } from './harness/eventually';
import { listOffers } from './harness/market';
import { setServer } from './harness/network';
import { offerPath, OffersScreen } from './harness/offers-screen';
import { button, expectAddress, toast } from './harness/shell';
import { useDemo } from './harness/use-demo';

describe('the board', () => {
  const it = useDemo();

  it('filters by code and by name', async (visit) => {
    const screen = new OffersScreen(await visit.open('/offers'));
    await screen.filter.fill('swiss jpy');
    await expectTexts(screen.pairs, ['CHF/JPY', 'JPY/CHF']);
    await expectText(screen.count, '2 of 31,862 offers');

    await screen.filter.fill('(.*');
    await screen.page.getByRole('heading', { name: 'No offer matches' }).waitFor();
    await screen.filter.clear();
    await expectText(screen.pairs.first(), 'EUR/USD');
  });

  it('sorts by a column, and moves a row when its price does', async (visit, server) => {
    const screen = new OffersScreen(await visit.open('/offers'));
    await screen.sortBy('Pair');
    await expectText(screen.pairs.first(), 'AED/AFN');

    await screen.sortBy('Ask');
    await screen.sortBy('Ask');
    await server.request('PATCH', offerPath('SEK/NOK'), { ask: 1e11 });
    await expectText(screen.pairs.first(), 'SEK/NOK');
    const asks = (await textsOf(screen.board.locator('app-price[side=ask]'))).map(Number);
    assert.deepEqual(
      asks,
      asks.toSorted((a, b) => b - a),
    );

    await screen.sortBy('Ask');
    await expectText(screen.pairs.first(), 'EUR/USD');
  });

  it("shows the far end of a sort, and opens the keyboard's row from there", async (visit, server) => {
    const pairs = (await listOffers(server)).map(({ instrument }) => instrument).sort();
    const screen = new OffersScreen(await visit.open('/offers'));
    await screen.sortBy('Pair');
    await expectText(screen.pairs.first(), pairs[0]);
    await screen.board.press('ArrowDown');

    await screen.board.evaluate((board) => board.scrollTo(0, board.scrollHeight));
    await expectText(screen.pairs.last(), pairs[pairs.length - 1]);
    const shown = await textsOf(screen.pairs);
    assert.deepEqual(shown, pairs.slice(-shown.length));

    await screen.board.press('Enter');
    await expectText(screen.heading, pairs[1]);
  });

  it('puts the largest moves, up or down, first among the top movers', async (visit, server) => {
    const screen = new OffersScreen(await visit.open('/offers'));
    const movers = screen.movers.getByRole('link');
    await movers.nth(4).waitFor();

    await server.request('PATCH', offerPath('PLN/CZK'), { bid: 11, open: 10 });
    await server.request('PATCH', offerPath('MXN/BRL'), { bid: 8, open: 10 });
    await expectText(movers, /^MXN\/BRL .* -20\.00%\nPLN\/CZK .* \+10\.00%\n/);
    assert.equal(await movers.count(), 5);

    await movers.first().click();
    await expectText(screen.heading, 'MXN/BRL');
  });

  it('works by keyboard alone, down to the last of its rows', async (visit, server) => {
    const { body } = await server.request<{ instrument: string }[]>('GET', '/api/offers');
    const screen = new OffersScreen(await visit.open('/offers'));
    const press = async (...keys: string[]) => {
      for (const key of keys) await screen.page.keyboard.press(key);
    };
    await screen.board.waitFor();

    await press('Tab', 'Enter', 'Tab', 'Tab');
    await expectFocus(screen.filter);
    await press('Tab');
    await expectFocus(screen.onScreenOnly);
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab');
    await expectFocus(screen.board);
    await press('ArrowDown', 'ArrowDown', 'ArrowUp', 'Enter');
    await expectText(screen.heading, 'USD/JPY');

    await press('End', 'Enter');
    await expectText(screen.heading, body[body.length - 1].instrument);
    const active = await screen.board.getAttribute('aria-activedescendant');
    await screen.board.locator(`#${active}[aria-selected=true]`).waitFor();
    assert.ok((await screen.pairs.count()) < 50, 'Only the rows in view are rendered.');

    await press('Tab');
    await expectFocus(button(screen.pane, 'Close the offer'));
    await press('Enter');
    await expectAddress(screen.page, '/offers');
    await expectFocus(screen.board);
  });

  it('takes back a push rate that the server refuses', async (visit) => {
    visit.provokes(503, '/api/market');
    const page = await visit.open('/offers');
    const control = page.getByRole('combobox', { name: 'Push rate' });
    await expectText(control, 'Paused');
    await setServer(page, 'Refusing');

    await control.click();
    await page.getByRole('option', { name: '200 a second' }).click();
    await expectText(toast(page), /^The push rate was not changed\./);
    await expectText(control, 'Paused');
  });

  // Last, since it sets every price moving.
  it('sets the push rate, shows it, and ends equal to the server', async (visit, server) => {
    const screen = new OffersScreen(await visit.open('/offers'));
    const reading = async (name: string) => {
      const text = await screen.page.getByText(name).locator('+ dd').innerText();
      return Number(text.replaceAll(',', ''));
    };
    await screen.board.waitFor();

    await screen.page.getByRole('combobox', { name: 'Push rate' }).click();
    await screen.page.getByRole('option', { name: '20,000 a second' }).click();
    await eventually(async () => assert.ok((await reading('Pushes/s')) > 5000));
    await eventually(async () => assert.ok((await reading('Bytes/s')) > 400_000));
    await eventually(async () => assert.ok((await reading('Frames/s')) > 0));
    assert.deepEqual((await server.request('GET', '/api/market')).body, { rate: 20_000 });

    await server.request('PUT', '/api/market', { rate: 0 });
    const { body } = await server.request<{ bid: number }>('GET', offerPath('EUR/USD'));
    await expectText(screen.bidOf('EUR/USD'), body.bid.toPrecision(6));
    await eventually(async () => assert.equal(await reading('Pushes/s'), 0));
    await eventually(async () => assert.equal(await reading('Bytes/s'), 0));
  });
});
