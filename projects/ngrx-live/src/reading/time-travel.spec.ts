import { TestBed } from '@angular/core/testing';
import { provideStoreDevtools, StoreDevtools } from '@ngrx/store-devtools';
import { startDrivenApp } from '../../test/app';

it('reads no row as time travel passes a selection that lacked its details', () => {
  const { collection, backend, log } = startDrivenApp({
    entities: [{ id: 1 }, { id: 2 }],
    options: { detailFields: ['price'] },
    providers: [provideStoreDevtools()],
  });
  for (const id of [1, 2]) {
    collection.select(id);
    backend.request('get').reply({ id, price: id });
  }

  for (let index = log.length; index > 0; index--) {
    for (const to of [log.length, index]) TestBed.inject(StoreDevtools).jumpToState(to);
    expect(backend.requests).toEqual([]);
  }
});
