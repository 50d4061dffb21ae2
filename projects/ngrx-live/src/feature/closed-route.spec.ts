import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createEntityFeature, provideEntityFeature, withBackend } from 'ngrx-live';
import { Item, startApp } from '../../test/app';
import { collectGarbage } from '../../test/garbage';

it("lets go of a closed route's injector once its writes have ended", async () => {
  const { feature, collection } = startApp(createEntityFeature<Item>({ name: 'items' }));
  const plugin = withBackend<Item>(() => ({ remove: async () => undefined }));
  async function visit() {
    const providers = [provideEntityFeature(feature, plugin)];
    const injector = createEnvironmentInjector(providers, TestBed.inject(EnvironmentInjector));
    const writes = [collection.remove(1), collection.remove(1)];
    injector.destroy();
    await Promise.all(writes);
    return new WeakRef(injector);
  }
  const injectors = [await visit(), await visit(), await visit()];
  await collectGarbage();

  expect(injectors.filter((injector) => injector.deref())).toHaveLength(0);
});
