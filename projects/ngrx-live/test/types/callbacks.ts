// Compiled, never run: `types.spec.ts` expects no error but those that are marked.
import {
  createEntityFeature,
  EntityPlugin,
  provideEntityFeature,
  RestOptions,
  webSocketFeed,
  withLiveUpdates,
  withRest,
} from 'ngrx-live';
import { djangoRest, jsonApi } from 'ngrx-live/dialects';
import { createTestFeed } from 'ngrx-live/testing';
import { is } from './is';

interface Offer {
  id: number;
  name: string;
}
interface OfferRecord {
  key: number;
  label: string;
}
interface Filter {
  text: string;
  minPrice: number;
}
type Fields = Readonly<Record<string, unknown>>;

const defaultQuery: Filter = { text: '', minPrice: 0 };
const offers = createEntityFeature({
  name: 'offers',
  selectId: (offer: Offer) => offer.id,
  search: { defaultQuery },
});
const toOffer = ({ key, label }: OfferRecord): Offer => ({ id: key, name: label });

// Without an annotation, a function may read any field of what the server sent.
provideEntityFeature(
  offers,
  withRest('/api/offers', {
    map: (record) => (is<Fields>()(record), { id: Number(record['key']), name: '' }),
    unwrap: (body, operation) => (is<Fields>()(body), body[operation]),
    fieldErrors: (body) => (is<Fields>()(body), body['errors']),
    search: { toParams: (query) => (is<Filter>()(query), { q: query.text }) },
  }),
  withLiveUpdates(webSocketFeed('/live'), {
    map: ({ key, label }) => ({ id: Number(key), name: String(label) }),
  }),
);
provideEntityFeature(
  offers,
  withRest(
    '/api/offers',
    jsonApi({
      map: ({ key }) => (is<unknown>()(key), { id: Number(key), name: '' }),
      unwrap: ({ data }) => data,
      search: { toParams: ({ minPrice }) => (is<number>()(minPrice), { min: minPrice }) },
    }),
  ),
  withLiveUpdates(createTestFeed<OfferRecord>(), { map: (record: OfferRecord) => toOffer(record) }),
);
withLiveUpdates<Offer>(createTestFeed<Offer>(), {
  map: ({ id }) => ({ id: Number(id), name: '' }),
});

// An annotation says what the server sends, also where the type arguments are spelled out.
const annotated: RestOptions<Offer> = {
  map: toOffer,
  unwrap: (body: OfferRecord[], operation) => (operation === 'list' ? body : body[0]),
  fieldErrors: (body: { errors?: Record<string, string[]> }) => body.errors,
  search: { toParams: (query: Filter) => ({ q: query.text }) },
};
const plugin: EntityPlugin<Offer> = withRest<Offer>('/api/offers', { map: toOffer });
provideEntityFeature(offers, plugin, withLiveUpdates<Offer>(webSocketFeed('/'), { map: toOffer }));
provideEntityFeature(offers, withRest('/api/offers', djangoRest(annotated)));
provideEntityFeature(
  offers,
  withRest('/api/offers', annotated),
  withLiveUpdates(
    webSocketFeed('/live', { decode: (r: OfferRecord) => ({ type: 'set', entities: [r] }) }),
    { map: toOffer },
  ),
);

// A dialect's function can be wrapped.
const { unwrap } = jsonApi<Offer>();
if (typeof unwrap === 'function') unwrap({} as never, 'list');

// @ts-expect-error: `map` gives another entity
withRest<Offer>('/api/offers', { map: (record) => ({ id: record['key'], name: '' }) });
// @ts-expect-error: `map` gives another entity
withRest<Offer>('/api/offers', { map: (record: OfferRecord) => record });
withRest<Offer>('/api/offers', {
  // @ts-expect-error: the errors of a field are a list
  fieldErrors: (body: { errors: { name: string } }) => body.errors,
});
provideEntityFeature(
  offers,
  // @ts-expect-error: the query has no such field
  withRest('/api/offers', { search: { toParams: (query) => ({ q: query.txet }) } }),
);
