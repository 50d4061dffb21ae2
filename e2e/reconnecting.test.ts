import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { launchServer } from '../server/testing/launch-server';
import { eventually, expectText, expectTexts } from './harness/eventually';
import { offerPath, OffersScreen } from './harness/offers-screen';
import { expectConnection, goToScreen } from './harness/shell';
import { useDemo } from './harness/use-demo';

describe('a gap in the feed', () => {
  const it = useDemo();

  it('is caught up after the server was killed, deletes included', async (visit, server) => {
    visit.provokes('ERR_CONNECTION_REFUSED', '/live/offers');
    const screen = new OffersScreen(await visit.open('/offers/EUR%2FUSD'));
    await screen.row('USD/JPY').waitFor();
    await expectConnection(screen.page, 'Live');

    await server.kill();
    await expectConnection(screen.page, 'Reconnecting');
    // Through a server on another port, so that no push can tell the tab.
    const other = await launchServer({ DATABASE: server.database });
    await other.request('PATCH', offerPath('EUR/USD'), { bid: 2.5 });
    await other.request('DELETE', offerPath('USD/JPY'));
    await other.dispose();
    await screen.row('USD/JPY').waitFor();

    await server.start();
    await expectConnection(screen.page, 'Live');
    await expectText(screen.bid, '2.50000');
    await expectTexts(screen.row('USD/JPY'), []);

    await server.request('PATCH', offerPath('EUR/USD'), { bid: 2.6 });
    await expectText(screen.bid, '2.60000');
  });

  it('is caught up on return from another screen, where the socket rests', async (visit, server) => {
    const screen = new OffersScreen(await visit.context.newPage());
    const opened = screen.page.waitForEvent('websocket');
    await screen.page.goto('/offers');
    const socket = await opened;
    await screen.board.waitFor();

    await goToScreen(screen.page, 'Customers');
    await eventually(() => assert.ok(socket.isClosed()));
    await server.request('PATCH', offerPath('GBP/USD'), { bid: 3.5 });

    await goToScreen(screen.page, 'Offers');
    await expectConnection(screen.page, 'Live');
    await expectText(screen.bidOf('GBP/USD'), '3.50000');
  });
});
