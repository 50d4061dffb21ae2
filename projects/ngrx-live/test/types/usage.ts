// Compiled, never run: `types.spec.ts` expects no error but those that are marked.
import { inject, Signal, signal } from '@angular/core';
import {
  createEntityAdapter as createStockAdapter,
  EntityAdapter,
  EntityState,
} from '@ngrx/entity';
import { createAction, createSelector, on, props, provideState, Store } from '@ngrx/store';
import { MockStore } from '@ngrx/store/testing';
import {
  createEntityAdapter,
  createEntityFeature,
  createIndex,
  createView,
  EntityFeatureModule,
  injectCollection,
  provideEntityFeature,
  selectFirstMatch,
  selectorFamily,
  ServerOwned,
  ViewOptions,
  webSocketFeed,
  withBackend,
  withLiveUpdates,
  withRest,
  withScope,
  withUser,
} from 'ngrx-live';
import { injectDataSource, injectSearchDataSource } from 'ngrx-live/cdk';
import {
  createEntityResolver,
  withRouteScope,
  withRouteSearch,
  withRouteSelection,
} from 'ngrx-live/router';
import { createTestBackend, createTestFeed } from 'ngrx-live/testing';
import { of } from 'rxjs';
import { z } from 'zod';
import { is } from './is';

interface Offer {
  instrument: string;
  bid: number;
}
interface Article {
  id: number;
  title: string;
}

const store = inject(Store);
const offers = createEntityFeature({
  name: 'offers',
  selectId: (offer: Offer) => offer.instrument,
});

// The entity's type reaches every selector and plugin.
is<Signal<Offer | null>>()(store.selectSignal(offers.selectById('EUR/USD')));
is<Offer[]>()(createSelector(offers.selectAll, offers.selectSelected, (all) => all)({}));
is<Signal<Offer | null>>()(injectCollection(offers).byId(signal('EUR/USD')));
is<EntityAdapter<Offer>>()(createEntityAdapter<Offer>());
createStockAdapter<Offer>().removeAll(offers.selectState({}));
inject(MockStore).overrideSelector(offers.selectById('a'), null);
provideState(offers);
provideEntityFeature(
  offers,
  withRest('/api/offers', {
    map: (record: { symbol: string }) => ({ instrument: record.symbol, bid: 0 }),
    unwrap: (body: { data: unknown }) => body.data,
    serialize: (changes) => (is<Partial<Offer>>()(changes), changes),
  }),
  withRouteSelection('instrument'),
  withRouteSearch('offers'),
  withLiveUpdates(
    webSocketFeed('/live', { decode: (offer: Offer) => ({ type: 'set', entities: [offer] }) }),
  ),
);
EntityFeatureModule.forFeature(
  offers,
  withBackend(() => ({ update: async (_id, _changes, offer) => is<Offer>()(offer) })),
);
provideEntityFeature(
  offers,
  withBackend(() => createTestBackend<Offer>()),
  withLiveUpdates(createTestFeed<Offer>()),
);

// @ts-expect-error: there is no such field
offers.actions.update({ id: 'a', changes: { bidd: 1 } });
// @ts-expect-error: the field has another type
injectCollection(offers).update('a', { bid: '1' });
// @ts-expect-error: the id is missing
offers.actions.loadOne();
const otherBackend = withBackend(() => ({ list: () => of([{ id: 1 }]) }));
// @ts-expect-error: the back end holds another entity
provideEntityFeature(offers, otherBackend);
// @ts-expect-error: the feed holds another entity
provideEntityFeature(offers, withLiveUpdates(createTestFeed<Article>()));
// @ts-expect-error: `map` gives another entity
provideEntityFeature(offers, withRest('/api', { map: () => ({ id: 1 }) }));
const listRequest = createTestBackend<Offer>().request('list');
// @ts-expect-error: the reply holds another entity
listRequest.reply([{ id: 1 }]);
createTestBackend<Offer>().request('update').reply();

// By default, only the id may be left to the server.
const articles = createEntityFeature<Article>({ name: 'articles' });
is<Promise<Article>>()(injectCollection(articles).create({ title: 'New' }));
// @ts-expect-error: the title is missing
articles.actions.create({ entity: {} });

// So may the fields that are marked as its own.
interface Note extends ServerOwned<'createdAt' | 'closedAt' | 'stage'> {
  id: number;
  text: string;
  extra: Record<string, string>;
  createdAt: string;
  closedAt: Date | null;
  stage: 'open' | 'closed';
}
const notes = createEntityFeature({ name: 'notes', selectId: (note: Note) => note.id });
const noteList = injectCollection(notes);
const draft = { text: '', extra: {} };
is<Promise<Note>>()(noteList.create(draft));
is<Promise<Note[]>>()(noteList.createMany([draft, { id: 1, text: '', extra: {}, stage: 'open' }]));
notes.actions.create({ entity: draft });
notes.actions.createMany({ entities: [draft] });
const note: Note = { id: 1, ...draft, createdAt: '', closedAt: null, stage: 'open' };
is<Promise<Note>>()(noteList.upsert(note));
const titled = createEntityFeature<Article & ServerOwned<'title'>>({ name: 'titled' });
titled.actions.create({ entity: {} });
// @ts-expect-error: the text is missing
void noteList.create({ extra: {} });
// @ts-expect-error: the extra is missing
void noteList.createMany([{ text: '' }]);
// @ts-expect-error: the text is missing
notes.actions.createMany({ entities: [{ extra: {} }] });
// @ts-expect-error: the field has another type
void noteList.create({ text: '', extra: {}, createdAt: 1 });
// @ts-expect-error: an upsert takes a whole entity
void noteList.upsert({ id: 1, ...draft });

// A schema alone gives the entity's type.
const checked = createEntityFeature({ name: 'checked', schema: z.object({ id: z.string() }) });
is<{ id: string }[]>()(checked.selectAll({}));

// The app's own state, reducers and query.
const filterChanged = createAction('[Page] Filter Changed', props<{ filter: string }>());
const own = createEntityFeature(
  {
    name: 'own',
    selectId: (article: Article) => article.id,
    initialState: { filter: '' },
    search: { defaultQuery: { q: '', minScore: 0 } },
  },
  ({ adapter, apiActions }) => [
    on(filterChanged, (state, { filter }) => adapter.removeAll({ ...state, filter })),
    on(apiActions.loadSucceeded, (state, { entities }) => ({
      ...state,
      filter: entities[0].title,
    })),
    // @ts-expect-error: the field has another type
    on(filterChanged, (state) => ({ ...state, filter: 1 })),
  ],
);
createEntityFeature(
  { name: 'plain', selectId: (article: Article) => article.id, initialState: { filter: '' } },
  () => [on(filterChanged, (state, { filter }) => ({ ...state, filter: filter + state.filter }))],
);
// One type argument turns off the inference of the others. All three keep the types.
const ownOptions = {
  name: 'own',
  initialState: { filter: '' },
  search: { defaultQuery: { q: '' } },
};
// @ts-expect-error: the state's type is lost, as the manual warns
void createEntityFeature<Article>(ownOptions).selectState({}).filter;
const spelled = createEntityFeature<Article, { filter: string }, { q: string }>(ownOptions);
is<string>()(spelled.selectState({}).filter);
is<{ q: string }>()(spelled.selectSearch()({}).query);
is<Article[]>()(own.selectAll({}));
is<string>()(own.selectState({}).filter);
is<number>()(own.selectSearch()({}).query.minScore);
// @ts-expect-error: the query has another type
own.actions.search({ query: 'text' });
provideEntityFeature(own, withRest('/api'), withRouteSearch('own'));
createEntityResolver(own, 'id');
injectSearchDataSource(own);
injectDataSource(own, { sortValue: (article) => is<Article>()(article) });
injectDataSource(createView(offers), { sortValue: (offer) => is<Offer>()(offer) });
injectDataSource(
  { selectAll: own.selectAll, selectTotal: own.selectTotal },
  { sortValue: (article) => is<Article>()(article) },
);

// Queries, over a feature, an entity state and an array.
interface Root {
  orders: EntityState<Article>;
  users: { name: string }[];
}
declare const root: Root;
is<Offer[]>()(createView(offers, { where: (offer) => offer.bid > 1 }).selectAll({}));
is<Offer[]>()(createView(offers).selectSlice(0, 10)({}));
is<Article[]>()(createView(own, signal<ViewOptions<Article>>({})).selectAll({}));
is<Article[]>()(
  createIndex(
    (state: Root) => state.orders,
    (order) => order.title,
  ).selectAll('a')(root),
);
is<{ name: string } | null>()(
  selectFirstMatch(
    (state: Root) => state.users,
    (user) => !user.name,
  )(root),
);
is<Offer | null>()(selectorFamily((id: string) => offers.selectById(id))('a')({}));
// @ts-expect-error: an object is no key
createIndex(offers, (offer) => offer);

// Users, scopes, details, commands and conflicts.
interface Task {
  id: number;
  title: string;
  description?: string;
}
interface Workspace {
  projectId: number | undefined;
}
const tasks = createEntityFeature({
  name: 'tasks',
  selectId: (task: Task) => task.id,
  detailFields: ['description'],
});
// @ts-expect-error: no such field
createEntityFeature<Task>({ name: 'tasks', detailFields: ['body'] });
provideEntityFeature(
  tasks,
  withUser(() => signal<string | null>(null)),
  withScope(() => signal<Workspace | null>(null)),
  withRest('/api/projects/:projectId/tasks', {
    onConflict: ({ mine, theirs }) => (is<Task>()(theirs), { title: mine.title }),
    prepare: (request, { entity }) => (is<Task | null>()(entity), request),
  }),
);
provideEntityFeature(
  tasks,
  withUser(() => of(7)),
  withRouteScope('projectId'),
  withBackend(() => ({}), { onConflict: ({ base }) => (is<Task>()(base), null) }),
);
// @ts-expect-error: a user is an id
withUser(() => signal({ id: 7 }));
// @ts-expect-error: a scope is an object
withScope(() => signal(7));
// @ts-expect-error: of texts and numbers
withScope(() => signal({ project: { id: 7 } }));
// @ts-expect-error: a scope needs a parameter
withRouteScope();
const taskList = injectCollection(tasks);
is<number>()(taskList.temporaryId());
void taskList.update(1, {}, { command: 'complete', body: {} });
// @ts-expect-error: a command is for one row that exists
void taskList.create({ title: '' }, { command: 'copy' });
