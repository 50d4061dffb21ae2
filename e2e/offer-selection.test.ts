import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { eventually, expectText, expectTexts } from './harness/eventually';
import { failRequests, holdRequests } from './harness/network';
import { offerPath, OffersScreen } from './harness/offers-screen';
import { button, expectAddress, expectConnection } from './harness/shell';
import { useDemo } from './harness/use-demo';

describe('the open offer', () => {
  const it = useDemo();

  it('opens from a deep link on a cold start, before the list is in', async (visit, server) => {
    const { body } = await server.request<{ bid: number }>('GET', offerPath('EUR/USD'));
    const screen = new OffersScreen(await visit.context.newPage());
    const release = await holdRequests(screen.page, '/api/offers');
    await screen.page.goto('/offers/EUR%2FUSD');

    await expectText(screen.heading, 'EUR/USD');
    await expectText(screen.bid, body.bid.toPrecision(6));
    await screen.page.getByRole('progressbar', { name: 'Loading the offers' }).waitFor();
    assert.equal(await screen.page.title(), 'EUR/USD · ngrx-live');

    release();
    await expectText(screen.count, '31,862 offers');
    await expectText(screen.board.getByRole('option', { selected: true }), /^EUR\/USD/);
  });

  it('ticks in the pane, the chart and the board, with a flash each time', async (visit, server) => {
    await server.request('PATCH', offerPath('GBP/USD'), { bid: 1.25 });
    const screen = new OffersScreen(await visit.open('/offers/GBP%2FUSD'));
    await expectConnection(screen.page, 'Live');
    await expectText(screen.bidOf('GBP/USD'), '1.25000');
    const flashes = await screen.bidOf('GBP/USD').evaluateHandle((price: HTMLElement) => {
      const seen: unknown[] = [];
      price.addEventListener('animationstart', () => seen.push(price.dataset['flash']));
      return seen;
    });

    for (const [index, bid] of ['1.26000', '1.27000', '1.24000'].entries()) {
      await server.request('PATCH', offerPath('GBP/USD'), { bid: Number(bid) });
      await expectText(screen.bid, bid);
      await expectText(screen.bidOf('GBP/USD'), bid);
      await eventually(async () => assert.equal((await flashes.jsonValue()).length, index + 1));
    }
    assert.deepEqual(await flashes.jsonValue(), ['up', 'up', 'down']);
    await screen.pane.getByRole('img', { name: 'Recent bids, from 1.24000 to 1.27000' }).waitFor();
  });

  it('follows back and forward', async (visit) => {
    const screen = new OffersScreen(await visit.open('/'));
    await screen.row('USD/JPY').click();
    await expectAddress(screen.page, '/offers/USD%2FJPY');
    await screen.row('USD/CHF').click();
    await expectText(screen.heading, 'USD/CHF');

    await screen.page.goBack();
    await expectText(screen.heading, 'USD/JPY');
    await screen.page.goBack();
    await expectText(screen.heading, 'No offer is open');
    await screen.page.goForward();
    await expectText(screen.heading, 'USD/JPY');
  });

  it('says that an unknown instrument is not listed, as text', async (visit) => {
    visit.provokes(404, offerPath('<b>X/Y'));
    const screen = new OffersScreen(await visit.open(`/offers/${encodeURIComponent('<b>X/Y')}`));
    await expectText(screen.heading, '<b>X/Y is not listed');
    await expectText(screen.count, '31,862 offers');
  });

  it('shows that it was deleted, and comes back when it is listed again', async (visit, server) => {
    const screen = new OffersScreen(await visit.open('/offers/AUD%2FUSD'));
    await screen.row('AUD/USD').waitFor();

    await server.request('DELETE', offerPath('AUD/USD'));
    await expectText(screen.heading, 'AUD/USD is not listed');
    await expectText(screen.count, '31,861 offers');
    await expectTexts(screen.row('AUD/USD'), []);

    await server.request('POST', '/api/offers', { instrument: 'AUD/USD' });
    await expectText(screen.heading, 'AUD/USD');
    await expectText(screen.count, '31,862 offers');
  });

  it('shows why loading failed, and tries again', async (visit) => {
    const screen = new OffersScreen(await visit.context.newPage());
    const paths = ['/api/offers', offerPath('EUR/USD')];
    const repairs = await Promise.all(paths.map((path) => failRequests(screen.page, path)));
    for (const path of paths) visit.provokes(500, path);
    await screen.page.goto('/offers/EUR%2FUSD');
    await expectText(screen.pane, /EUR\/USD could not be loaded The database is down\./);
    const board = screen.page.getByRole('region', { name: 'Board' });
    await expectText(board, /The offers could not be loaded/);

    for (const repair of repairs) repair();
    await button(screen.pane, 'Try again').click();
    await expectText(screen.heading, 'EUR/USD');
    await button(board, 'Try again').click();
    await expectText(screen.count, '31,862 offers');
  });
});
