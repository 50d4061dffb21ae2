import { Observable } from 'rxjs';

/** Emits when the browser is online again. A connection from before may look open, and be dead. */
export function whenOnline(): Observable<void> {
  return new Observable((subscriber) => {
    const tell = (): void => subscriber.next();
    globalThis.addEventListener?.('online', tell);
    return () => globalThis.removeEventListener?.('online', tell);
  });
}
