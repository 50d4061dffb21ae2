import { TestBed } from '@angular/core/testing';
import { provideStoreDevtools, StoreDevtools } from '@ngrx/store-devtools';
import { firstValueFrom } from 'rxjs';
import { startDrivenApp } from '../../test/app';

it('reads no row as time travel passes a selection that lacked its details', async () => {
  const { collection, backend } = startDrivenApp({
    entities: [{ id: 1 }, { id: 2 }],
    options: { detailFields: ['price'] },
    providers: [provideStoreDevtools()],
  });
  for (const id of [1, 2]) {
    collection.select(id);
    backend.request('get').reply({ id, price: id });
  }

  const devtools = TestBed.inject(StoreDevtools);
  const { stagedActionIds } = await firstValueFrom(devtools.liftedState);
  for (const index of stagedActionIds.keys()) {
    for (const to of [stagedActionIds.length - 1, index]) devtools.jumpToState(to);
    expect(backend.requests).toEqual([]);
  }
});
