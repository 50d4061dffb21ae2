import {
  createEnvironmentInjector,
  EnvironmentInjector,
  EnvironmentProviders,
  ErrorHandler,
  Injector,
  PLATFORM_ID,
  provideZonelessChangeDetection,
  Provider,
  TransferState,
  ɵINJECTOR_SCOPE,
} from '@angular/core';

/** The injector of a zoneless browser app, without the DOM that `bootstrapApplication` needs. */
export function createRootInjector(...providers: (Provider | EnvironmentProviders)[]): Injector {
  const errorHandler: ErrorHandler = {
    handleError(error: unknown) {
      console.error(error);
      process.exit(1);
    },
  };
  return createEnvironmentInjector(
    [
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
      { provide: PLATFORM_ID, useValue: 'browser' },
      { provide: ErrorHandler, useValue: errorHandler },
      { provide: TransferState, useValue: new TransferState() },
      provideZonelessChangeDetection(),
      ...providers,
    ],
    Injector.NULL as EnvironmentInjector,
  );
}
