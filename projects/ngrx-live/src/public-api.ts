export { createEntityAdapter } from './adapter/create-entity-adapter';
export { withBackend } from './feature/with-backend';
export { withRest } from './rest/with-rest';
export { createEntityFeature } from './feature/create-entity-feature';
export { eventSourceFeed } from './live/event-source-feed';
export { webSocketFeed } from './live/web-socket-feed';
export { withLiveUpdates } from './feature/with-live-updates';
export { injectFeedContext } from './live/inject-feed-context';
export { withUser } from './feature/with-user';
export { withScope } from './feature/with-scope';
export { injectScope } from './runtime/inject-scope';
export { EntityFeatureModule } from './feature/entity-feature-module';
export { injectCollection } from './feature/inject-collection';
export { injectEntities } from './feature/inject-entities';
export { injectSearch } from './feature/inject-search';
export { provideEntityFeature } from './feature/provide-entity-feature';
export { createIndex } from './query/create-index';
export { createView } from './query/create-view';
export { selectFirstMatch } from './query/select-first-match';
export { selectorFamily } from './query/selector-family';

export type {
  BackendOptions,
  BackendSearchReply,
  BackendSearchRequest,
  Conflict,
  EntityBackend,
  Reply,
} from './runtime/entity-backend';
export type { RestOptions, RestRequestInfo } from './rest/rest-options';
export type { EntityActions, EntityApiActions } from './feature/actions';
export type { EntityCacheActions } from './feature/cache-actions';
export type { EntityFeature } from './feature/create-entity-feature';
export type { EntityFeatureOptions } from './feature/feature-options';
export type { LoadOptions } from './reading/reading-actions';
export type { CommandOptions, SaveOptions } from './saving/saving-actions';
export type { SearchRequest } from './search/search-actions';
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
  SaveResult,
  SearchQuery,
  SearchResult,
  ServerOwned,
} from './state/models';
export type { Scope } from './state/owner';
export type { Feed, FeedEvent, FeedPosition } from './live/feed';
export type { FeedContext } from './live/feed-context';
export type {
  EventSourceFeedOptions,
  LiveUpdatesOptions,
  WebSocketFeedOptions,
} from './live/feed-options';
export type { EntityCollection, SaveRejection } from './feature/entity-collection';
export type { SearchSignal } from './feature/inject-search';
export type { EntityPlugin } from './feature/plugin';
export type { EntityIndex } from './query/create-index';
export type { EntityView } from './query/create-view';
export type { ViewOptions } from './query/matches';
export type { EntitySource } from './query/source';
export type { EntityId } from './table/table';

// For the other entry points. These may change in any release.
export { injectLink as ɵinjectLink } from './feature/inject-link';
export { injectFeedPort as ɵinjectFeedPort } from './live/feed-context';
export { reorderView as ɵreorderView } from './query/reorder-view';
export { backOff as ɵbackOff } from './runtime/back-off';
export type { FeedPort as ɵFeedPort } from './live/feed-context';
export { scopePlugin as ɵscopePlugin } from './feature/scope-plugin';
export { tableOf as ɵtableOf } from './adapter/entity-state';
export { equal as ɵequal, isPlain as ɵisPlain, merge as ɵmerge } from './adapter/equality';
export {
  findRuntime as ɵfindRuntime,
  injectRuntime as ɵinjectRuntime,
  trackRuntime as ɵtrackRuntime,
} from './feature/feature-runtime';
export { userChanged as ɵuserChanged } from './runtime/client';
export {
  isSignedOut as ɵisSignedOut,
  retryAfterIn as ɵretryAfterIn,
  toEntityError as ɵtoEntityError,
} from './runtime/errors';
export { hint as ɵhint } from './runtime/hint';
export { temporaryIdsOf as ɵtemporaryIdsOf } from './runtime/temporary-ids';
export { revise as ɵrevise, show as ɵshow } from './saving/edit';
export { observersOf as ɵobserversOf } from './saving/observers';
export { isUnsent as ɵisUnsent, takeBack as ɵtakeBack } from './saving/take-back';
export { idFieldOf as ɵidFieldOf } from './state/config';
export { definitionOf as ɵdefinitionOf } from './feature/create-entity-feature';
export { outboxSlotOf as ɵoutboxSlotOf } from './saving/outbox';
export { settle as ɵsettle } from './saving/settle';
export { cancellation as ɵcancellation } from './saving/verdict';
export { cachedPage as ɵcachedPage } from './search/result-set';
export { detailsIn as ɵdetailsIn } from './state/details';
export { pickFields as ɵpickFields } from './state/fields';
export { ownerKey as ɵownerKey } from './state/owner';
export { saveRequest as ɵsaveRequest } from './state/open-requests';
export {
  confirmedIn as ɵconfirmedIn,
  lookUp as ɵlookUp,
  syncOf as ɵsyncOf,
  writesIn as ɵwritesIn,
} from './state/sync-state';
export { changedIds as ɵchangedIds } from './table/diff';
export { mapRows as ɵmapRows, rowOf as ɵrowOf } from './table/table';
export type { FeatureRuntime as ɵFeatureRuntime } from './feature/feature-runtime';
export type { Binding as ɵBinding } from './runtime/binding';
export type { Attempt as ɵAttempt } from './runtime/entity-backend';
export type { CacheableJob as ɵCacheableJob, ReadCache as ɵReadCache } from './runtime/read-cache';
export type { TemporaryIds as ɵTemporaryIds } from './runtime/temporary-ids';
export type { Keeper as ɵKeeper, Outbox as ɵOutbox } from './saving/outbox';
export type { Verdict as ɵVerdict } from './saving/verdict';
export type { SavingContext as ɵSavingContext, Write as ɵWrite } from './saving/write';
export type { CachedPage as ɵCachedPage } from './state/sync-state';
