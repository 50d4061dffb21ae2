// `ngrx-live/internal` holds the code, so that all entry points share one copy of it.

// What public-api.ts passes on to apps. Bundles keep this order, in which like code stands together
// and so compresses best.
export { createEntityAdapter } from './adapter/create-entity-adapter';
export { createEntityFeature } from './feature/create-entity-feature';
export { provideEntityFeature } from './feature/provide-entity-feature';
export { withRest } from './rest/with-rest';
export { withBackend } from './feature/with-backend';
export { withLiveUpdates } from './feature/with-live-updates';
export { webSocketFeed } from './live/web-socket-feed';
export { eventSourceFeed } from './live/event-source-feed';
export { injectFeedContext } from './live/inject-feed-context';
export { withUser } from './feature/with-user';
export { withScope } from './feature/with-scope';
export { injectScope } from './runtime/inject-scope';
export { EntityFeatureModule } from './feature/entity-feature-module';
export { injectCollection } from './feature/inject-collection';
export { injectEntities } from './feature/inject-entities';
export { injectSearch } from './feature/inject-search';
export { createIndex } from './query/create-index';
export { createView } from './query/create-view';
export { selectFirstMatch } from './query/select-first-match';
export { selectorFamily } from './query/selector-family';

export type {
  BackendOptions,
  BackendSearchReply,
  BackendSearchRequest,
  BulkReply,
  Conflict,
  EntityBackend,
  Reply,
} from './runtime/entity-backend';
export type { RecordReader } from './runtime/record-reader';
export type {
  RestOperation,
  RestOptions,
  RestParams,
  RestRequestInfo,
  RestSearchOptions,
} from './rest/rest-options';
export type { EntityActions, EntityApiActions } from './feature/actions';
export type { EntityCacheActions } from './feature/cache-actions';
export type { EntityFeature, EntityFeatureParts } from './feature/create-entity-feature';
export type { EntityFeatureOptions } from './feature/feature-options';
export type { LoadOptions } from './reading/reading-actions';
export type { CommandOptions, SaveOptions } from './saving/saving-actions';
export type { SearchReply, SearchRequest } from './search/search-actions';
export type {
  ConnectionStatus,
  EntityError,
  EntityFeatureState,
  EntityStatus,
  LoadProgress,
  LoadStatus,
  NewEntity,
  Page,
  SaveError,
  SaveOperation,
  SaveResult,
  SearchOptions,
  SearchQuery,
  SearchResult,
  ServerOwned,
} from './state/models';
export type { EntityActionCreator } from './state/action-group';
export type { RecordSchema, SchemaResult } from './state/config';
export type { SelectorById } from './state/slice-selectors';
export type { Scope } from './state/owner';
export type { Feed, FeedEvent, FeedPosition } from './live/feed';
export type { ByIdOptions, FeedContext } from './live/feed-context';
export type {
  EventSourceFeedOptions,
  FeedUrl,
  LiveUpdatesOptions,
  ReconnectOptions,
  WebSocketFeedOptions,
} from './live/feed-options';
export type { EntityCollection, SaveRejection, SignalById } from './feature/entity-collection';
export type { SearchSignal } from './feature/inject-search';
export type { EntityPlugin } from './feature/plugin';
export type { EntityIndex, IndexKey } from './query/create-index';
export type { EntityView } from './query/create-view';
export type { ViewOptions } from './query/matches';
export type { EntitySource } from './query/source';
export type { EntityId } from './table/table';

// The rest may change in any release. First, the interface for parts.
export { injectEngine, trackEngine } from './feature/feature-runtime';
export { isUnmistakable, makesNewRow, referencesOf } from './saving/parents';
export { injectScheduler } from './saving/scheduler';
export { inSets } from './saving/saving-part';
export { attemptOf } from './saving/request';
export { changedMeanwhile } from './saving/conflicts-part';
export { show } from './saving/edit';
export { readReply } from './saving/read-reply';
export { followersOf } from './saving/settle';
export { isUnsent, takeBack } from './saving/take-back';
export { cancellation } from './saving/verdict';
export { keeperOf, knownRow, latest, resolve } from './saving/write';
export { when } from './runtime/listener';
export { expectForeignIds } from './runtime/foreign-ids';
export { temporaryIdsOf } from './runtime/temporary-ids';
export { handle } from './state/handler';
export type { FeatureEngine } from './feature/feature-runtime';
export type { Binding } from './runtime/binding';
export type { OwnerChange } from './runtime/bindings';
export type { Attempt } from './runtime/entity-backend';
export type { Keeper, Part, ReadJob, ReadStep, SendWrites } from './runtime/part';
export type { Confirmation } from './saving/read-reply';
export type { Scheduler } from './saving/scheduler';
export type { Answered, Verdict } from './saving/verdict';
export type { Write, WriteContext } from './saving/write';
export type { Ending, WriteSet } from './saving/write-set';

// Functions of data alone.
export { withAdvice } from './adapter/advice';
export { tableOf } from './adapter/entity-state';
export { equal, isPlain, MAX_DEPTH, merge } from './adapter/equality';
export { BackOff } from './runtime/back-off';
export { userChanged } from './runtime/client';
export {
  errorWith,
  isSignedOut,
  parentRefused,
  retryAfterIn,
  toEntityError,
} from './runtime/errors';
export { mapValues } from './runtime/map-values';
export { hint } from './runtime/hint';
export { cachedPage } from './search/result-set';
export { idFieldOf, messageFor, withId } from './state/config';
export { detailsIn } from './state/details';
export { changedFields, pickFields } from './state/fields';
export { isTooDeep } from './state/is-too-deep';
export { currentId } from './state/moved-rows';
export { saveRequest } from './state/open-requests';
export { ownerKey } from './state/owner';
export { sameValue } from './state/same-value';
export { confirmedIn, lookUp, syncOf, writesIn } from './state/sync-state';
export { changedIds } from './table/diff';
export { mapRows, rowOf } from './table/table';
export type { CachedPage } from './state/sync-state';

// For the entry points that are no parts.
export { definitionOf } from './feature/create-entity-feature';
export { injectLink } from './feature/inject-link';
export { scopePlugin } from './feature/scope-plugin';
export { injectFeedPort } from './live/feed-context';
export { whenOnline } from './live/when-online';
export { reorderView } from './query/reorder-view';
export type { FeedPort } from './live/feed-context';
