import type { HttpResponse } from '@angular/common/http';
import { EntityId, keyOf } from '../table/table';

/** The last `ETag` of each row. */
export class EntityTags {
  readonly #tags = new Map<string, { readonly tag: string; readonly asOf: number }>();
  #clock = 0;

  /** A read knows the row as of its start, and a write as of its end. */
  now(): number {
    return ++this.#clock;
  }

  of(id: EntityId): string | null {
    return this.#tags.get(keyOf(id))?.tag ?? null;
  }

  /** A reply without a tag leaves the old one: that can fail a write, but never pass a wrong one. */
  note(id: EntityId, { headers }: HttpResponse<unknown>, asOf: number): void {
    const tag = headers.get('ETag');
    const isNewer = asOf > (this.#tags.get(keyOf(id))?.asOf ?? 0);
    if (tag !== null && isNewer) this.#tags.set(keyOf(id), { tag, asOf });
  }

  forget(id: EntityId): void {
    this.#tags.delete(keyOf(id));
  }
}
