import { RootEntry } from '../app/add-to-root';
import { AppSetup } from '../app/app-setup';

/** What an app lacks, in the order in which it must be set up. */
export function missingEntries(setup: AppSetup, needsFetch: boolean): RootEntry[] {
  const entry = (from: string, provider: string, module: string, imports = {}): RootEntry => {
    const code = setup.usesModules ? module : provider;
    return { code, imports: { [code.split(/\W/)[0]]: from, ...imports } };
  };
  const entries: RootEntry[] = [];

  if (!setup.has('store')) {
    // With the router's state in the store, time travel moves the URL too.
    const reducers = setup.has('router') ? '{ router: routerReducer }' : '';
    const imports = reducers ? { routerReducer: '@ngrx/router-store' } : {};
    entries.push(
      entry(
        '@ngrx/store',
        `provideStore(${reducers})`,
        `StoreModule.forRoot(${reducers})`,
        imports,
      ),
    );
  }
  if (!setup.has('effects')) {
    entries.push(entry('@ngrx/effects', 'provideEffects()', 'EffectsModule.forRoot()'));
  }
  if (setup.has('router') && !setup.has('routerStore')) {
    entries.push(
      entry('@ngrx/router-store', 'provideRouterStore()', 'StoreRouterConnectingModule.forRoot()'),
    );
  }
  if (!setup.has('http')) {
    const from = '@angular/common/http';
    entries.push({
      code: `provideHttpClient(${needsFetch ? 'withFetch()' : ''})`,
      imports: { provideHttpClient: from, ...(needsFetch && { withFetch: from }) },
    });
  }
  return entries;
}
