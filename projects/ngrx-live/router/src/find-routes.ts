import type { ActivatedRouteSnapshot } from '@angular/router';

/** The active routes, parents first, in all outlets. With a `path`, those at or below it. */
export function findRoutes(
  route: ActivatedRouteSnapshot,
  path?: string,
  parentPath = '/',
): ActivatedRouteSnapshot[] {
  const own = route.routeConfig?.path;
  const full = own ? `${parentPath}${own}/` : parentPath;
  const wanted = `/${path}/`.replace(/\/+/g, '/');
  const matches =
    path === undefined ||
    (wanted === '/' ? full === '/' && !route.firstChild : full.includes(wanted));
  return [
    ...(matches ? [route] : []),
    ...route.children.flatMap((child) => findRoutes(child, path, full)),
  ];
}
