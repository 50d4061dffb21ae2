import mqtt, { IClientOptions } from 'mqtt';
import { EntityId, FeedEvent, injectFeedContext } from 'ngrx-live';
import { Observable } from 'rxjs';

/** Follows a topic, or one topic for each watched id. Each message is a `FeedEvent`, as JSON. */
export function mqttFeed<T>(
  url: string,
  topic: string | ((id: EntityId) => string),
  options?: IClientOptions,
): Observable<FeedEvent<T>> {
  const { watch } = injectFeedContext();
  return new Observable((feed) => {
    // The client's own resubscribing would not tell when the broker has answered, and a session
    // that the broker kept would have the topics of the last user or scope.
    const client = mqtt.connect(url, { ...options, resubscribe: false, clean: true });
    feed.next({ type: 'status', status: 'connecting' });

    client.on('connect', async () => {
      try {
        if (typeof topic === 'string') await client.subscribeAsync(topic);
        feed.next({ type: 'status', status: 'live' }); // After a gap, this starts a resync.
      } catch (error) {
        if (client.connected) feed.error(error); // Otherwise the next connection tries again.
      }
    });
    client.on('close', () => feed.next({ type: 'status', status: 'reconnecting' }));
    // The client retries after an error of the network, but not after a broker's refusal.
    client.on('error', (error) => error instanceof mqtt.ErrorWithReasonCode && feed.error(error));
    client.on('message', (_topic, payload) => {
      try {
        feed.next(JSON.parse(payload.toString()));
      } catch (error) {
        feed.next({ type: 'error', error });
      }
    });

    if (typeof topic === 'function') {
      feed.add(
        watch({
          subscribe: (ids) => client.subscribeAsync(ids.map(topic)),
          unsubscribe: (ids) => client.unsubscribeAsync(ids.map(topic)),
        }),
      );
    }
    return () => client.end(true);
  });
}
