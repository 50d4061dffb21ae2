import { ActivatedRouteSnapshot, PRIMARY_OUTLET } from '@angular/router';

/** The active routes, parents first, in all outlets. With a `path`, those at or below it. */
export function findRoutes(
  route: ActivatedRouteSnapshot,
  path?: string,
  parentPath = '/',
): ActivatedRouteSnapshot[] {
  const own = route.routeConfig?.path;
  const full = own ? `${parentPath}${own}/` : parentPath;
  const matches = path === undefined || isAtOrBelow(route, full, path);
  return [
    ...(matches ? [route] : []),
    ...route.children.flatMap((child) => findRoutes(child, path, full)),
  ];
}

function isAtOrBelow(route: ActivatedRouteSnapshot, fullPath: string, path: string): boolean {
  const wanted = `/${path}/`.replace(/\/+/g, '/');
  // Every route is below the empty path, so that one means the home page alone.
  if (wanted === '/') return fullPath === '/' && !route.firstChild;
  return fullPath.includes(wanted);
}

/** Where a route's parameter stands among the segments of the primary outlet's path, if it does. */
export function segmentOf(
  route: ActivatedRouteSnapshot | undefined,
  param: string,
): number | undefined {
  const path = route?.pathFromRoot ?? [];
  if (path.some(({ outlet }) => outlet !== PRIMARY_OUTLET)) return undefined;
  const names = path.flatMap(({ url, routeConfig }) =>
    url.map((_, at) => routeConfig?.path?.split('/')[at]),
  );
  const index = names.lastIndexOf(`:${param}`);
  return index < 0 ? undefined : index;
}
