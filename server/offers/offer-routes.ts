import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { serveEntities } from '../http/entity-routes';
import { record, text, validate } from '../http/validation';
import { type Market, MAX_RATE } from './market';
import type { OfferStore } from './offer-store';

function price(label: string): z.ZodNumber {
  return z.number(`${label} must be a number from 1e-12 to 1e12.`).min(1e-12).max(1e12);
}

const writable = z.object({
  name: text('The name', 1, 200),
  bid: price('The bid'),
  ask: price('The ask'),
  open: price('The open'),
});
const serverOwned = ['base', 'quote', 'rank', 'version', 'updatedAt'];

const offerChanges = record(writable.partial(), ['instrument', ...serverOwned]);
const listing = record(z.object({ instrument: text('The instrument', 1, 100) }), [
  ...Object.keys(writable.shape),
  ...serverOwned,
]);
const marketSettings = record(
  z.object({
    rate: z.int(`The rate must be a whole number from 0 to ${MAX_RATE}.`).min(0).max(MAX_RATE),
  }),
);

export function serveOffers(app: FastifyInstance, offers: OfferStore, market: Market): void {
  app.get('/api/offers', (_, reply) => reply.type('application/json').send(offers.listAsJson()));
  serveEntities(app, '/api/offers', {
    get: (instrument) => offers.get(instrument),
    create: (body) => offers.create(validate(listing, body).instrument),
    update: (instrument, body) => offers.update(instrument, validate(offerChanges, body)),
    remove: (instrument) => offers.remove(instrument),
  });

  app.get('/api/market', () => ({ rate: market.rate }));
  app.put('/api/market', ({ body }) => {
    const { rate } = validate(marketSettings, body);
    market.rate = rate;
    return { rate };
  });
}
