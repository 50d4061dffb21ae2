import { HttpInterceptorFn } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';

export type NetworkMode = 'normal' | 'slow' | 'refuse';

/** How the server treats the requests of this tab. */
@Injectable({ providedIn: 'root' })
export class DemoNetwork {
  readonly mode = signal<NetworkMode>('normal');
}

export const demoNetworkInterceptor: HttpInterceptorFn = (request, next) => {
  const mode = inject(DemoNetwork).mode();
  return next(
    mode === 'normal' ? request : request.clone({ setHeaders: { 'X-Demo-Network': mode } }),
  );
};
