import { isDeepStrictEqual } from 'node:util';
import { eventually } from '../../../server/testing/eventually';
import type { TestServer } from '../../../server/testing/launch-server';
import type { Offer } from '../../../src/app/offers/offer';
import type { Tab } from './tab';

/** A production build does not expose its store, so it is looked for among the heap's objects. */
const FIND_STATE = `function () {
  const state = this.find((object) => Object.hasOwn(object, '_value') && object._value?.offers?.ids);
  if (!state) throw new Error('No store holds the offers.');
  return state;
}`;

const READ_OFFERS = `function () {
  const { ids, entities } = this.getValue().offers;
  return JSON.stringify([ids.map((id) => entities[id]), Object.keys(entities).length]);
}`;

async function findState(tab: Tab): Promise<string | undefined> {
  const prototype = await tab.send('Runtime.evaluate', { expression: 'Object.prototype' });
  const { objects } = await tab.send('Runtime.queryObjects', {
    prototypeObjectId: prototype.result.objectId ?? '',
  });
  const { result, exceptionDetails } = await tab.send('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    functionDeclaration: FIND_STATE,
  });
  if (exceptionDetails) throw new Error(`The page threw: ${result.description}`);
  return result.objectId;
}

/** Throws unless the store comes to equal the database, in every field. The market must be frozen. */
export async function checkStore(tab: Tab, server: TestServer): Promise<void> {
  const { body: expected } = await server.request<Offer[]>('GET', '/api/offers');
  const objectId = await findState(tab);
  await eventually(async () => {
    const { result } = await tab.send('Runtime.callFunctionOn', {
      objectId,
      functionDeclaration: READ_OFFERS,
    });
    const [offers, total] = JSON.parse(result.value) as [Offer[], number];
    // An offer that is listed again goes to the end of a board, so the order is not compared.
    const stored = new Map(offers.map((offer) => [offer.instrument, offer]));
    const wrong = expected.filter(
      (offer) => !isDeepStrictEqual(stored.get(offer.instrument), offer),
    );
    if (!wrong.length && offers.length === expected.length && total === expected.length) return;
    throw new Error(
      `The store has ${offers.length} offers and the database ${expected.length}; ${wrong.length} differ.`,
    );
  });
}
