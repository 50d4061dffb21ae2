export { graphqlWsFeed } from './graphql-ws-feed';
export { signalRFeed } from './signal-r-feed';
export { socketIoFeed } from './socket-io-feed';
export { stompFeed } from './stomp-feed';

export type { SubscriptionInfo } from './client-feed';
export type { GraphqlWsFeedOptions } from './graphql-ws-feed';
export type { HubFeedOptions } from './hub-session';
export type { StompFeedOptions } from './stomp-feed';
export type { GraphqlWsClient } from './graphql-ws-connection';
export type { SignalRClient } from './signal-r-feed';
export type { SocketIoClient } from './socket-io-driver';
export type { StompClient, StompMessage } from './stomp-driver';
