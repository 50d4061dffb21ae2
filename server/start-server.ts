import { openDatabase } from './database/open-database';
import { serveFeeds } from './feed/feed-routes';
import { Feeds } from './feed/feeds';
import { createApp } from './http/create-app';
import { Market } from './offers/market';
import { serveOffers } from './offers/offer-routes';
import { OfferStore } from './offers/offer-store';
import type { Settings } from './settings';

export interface RunningServer {
  url: string;
  stop(): Promise<void>;
}

export async function startServer(settings: Settings): Promise<RunningServer> {
  const db = openDatabase(settings.database);
  const feeds = new Feeds(db);
  const offers = new OfferStore(db, feeds.offers);
  const market = new Market(db, feeds.offers, offers);

  const app = await createApp(settings.staticDir);
  serveFeeds(app, feeds);
  serveOffers(app, offers, market);

  const url = await app.listen({ host: '127.0.0.1', port: settings.port }).catch((error) => {
    if (error.code !== 'EADDRINUSE') throw error;
    throw new Error(`Port ${settings.port} is in use. Stop what holds it, or set PORT to another.`);
  });
  market.open(settings.pushRate);

  return {
    url,
    async stop() {
      market.close();
      feeds.close();
      await app.close();
      db.close();
    },
  };
}
