export { createEntityAdapter } from './adapter/create-entity-adapter';
export { withBackend } from './backend/with-backend';
export { withRest } from './backend/with-rest';
export { createEntityFeature } from './feature/create-entity-feature';
export { eventSourceFeed } from './live/event-source-feed';
export { webSocketFeed } from './live/web-socket-feed';
export { withLiveUpdates } from './live/with-live-updates';
export { EntityFeatureModule } from './providers/entity-feature-module';
export { injectCollection } from './providers/inject-collection';
export { provideEntityFeature } from './providers/provide-entity-feature';
export { createIndex } from './query/create-index';
export { createView } from './query/create-view';
export { selectFirstMatch } from './query/select-first-match';
export { selectorFamily } from './query/selector-family';

export type {
  BackendOptions,
  BackendSearchReply,
  BackendSearchRequest,
  EntityBackend,
  Reply,
} from './backend/entity-backend';
export type { RestOptions } from './backend/rest-options';
export type {
  EntityActions,
  EntityApiActions,
  EntityCacheActions,
  LoadOptions,
  SaveOptions,
  SearchRequest,
} from './feature/action-types';
export type { EntityFeature, EntityFeatureOptions } from './feature/create-entity-feature';
export type {
  ConnectionStatus,
  EntityError,
  EntityFeatureState,
  EntityStatus,
  LoadStatus,
  NewEntity,
  Page,
  SaveError,
  SaveResult,
  SearchQuery,
  SearchResult,
} from './feature/models';
export type { Feed, FeedEvent } from './live/feed';
export type { EventSourceFeedOptions, WebSocketFeedOptions } from './live/feed-options';
export type { LiveUpdatesOptions } from './live/with-live-updates';
export type { EntityCollection, SaveRejection } from './providers/entity-collection';
export type { EntityPlugin } from './providers/plugin';
export type { EntityIndex } from './query/create-index';
export type { EntityView, ViewOptions } from './query/create-view';
export type { EntitySource } from './query/source';
export type { EntityId } from './table/table';
