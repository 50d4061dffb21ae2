import { Location } from '@angular/common';
import { inject, untracked } from '@angular/core';
import {
  ActivatedRouteSnapshot,
  NavigationCancel,
  NavigationEnd,
  NavigationError,
  Params,
  PRIMARY_OUTLET,
  Router,
  UrlSegmentGroup,
  UrlTree,
} from '@angular/router';
import { EntityFeature } from 'ngrx-live';
import { injectLink } from 'ngrx-live/internal';
import { asapScheduler, auditTime, filter, ignoreElements, merge, Observable, tap } from 'rxjs';
import { findRoutes } from './find-routes';

/** The `info` of a navigation that corrects the URL, for guards to know it by. */
const CORRECTION = 'ngrx-live: real id';

type Link = ReturnType<typeof injectLink>;

/** Leaves out the parameters that mention an entity which was not saved. */
function correctParams(link: Link, params: Params): Params {
  const correct = (text: string): string => `${link.withRealIds(text)}`;
  const entries = Object.entries(params)
    .filter(([, value]) => !link.mentionsLostId(`${value}`))
    .map(([name, value]) => [name, Array.isArray(value) ? value.map(correct) : correct(value)]);
  return Object.fromEntries(entries);
}

/** Corrects a group in place. An outlet that shows an entity which was not saved is closed. */
function correctGroup(link: Link, group: UrlSegmentGroup): void {
  for (const segment of group.segments) {
    segment.path = `${link.withRealIds(segment.path)}`;
    segment.parameters = correctParams(link, segment.parameters);
  }
  const open = Object.entries(group.children).filter(
    ([, { segments }]) => !segments.some(({ path }) => link.mentionsLostId(path)),
  );
  group.children = Object.fromEntries(open);
  for (const [, child] of open) correctGroup(link, child);
}

/** The URL of the route above the one that shows an entity which was not saved, if there is one. */
function urlAboveLost(link: Link, router: Router): UrlTree | null {
  const showsLost = ({ url }: ActivatedRouteSnapshot): boolean =>
    url.some(({ path }) => link.mentionsLostId(path));
  const isPrimary = ({ outlet }: ActivatedRouteSnapshot): boolean => outlet === PRIMARY_OUTLET;
  const lost = findRoutes(router.routerState.snapshot.root).find(showsLost);
  if (!lost?.pathFromRoot.every(isPrimary)) return null;
  // Only a whole route is sure to be a page. A part of its path may match nothing.
  const segments = lost.pathFromRoot.slice(0, -1).flatMap(({ url }) => url);
  const children = { [PRIMARY_OUTLET]: new UrlSegmentGroup(segments, {}) };
  return new UrlTree(new UrlSegmentGroup([], segments.length ? children : {}));
}

function correctedUrl(link: Link, router: Router, selectedAt?: number): string {
  // Parsed anew, since it is changed in place.
  const url = router.parseUrl(`${urlAboveLost(link, router) ?? router.url}`);
  const selected = url.root.children[PRIMARY_OUTLET]?.segments[selectedAt ?? -1];
  if (selected) selected.path = `${link.currentId(selected.path)}`;
  correctGroup(link, url.root);
  url.queryParams = correctParams(link, url.queryParams);
  return router.serializeUrl(url);
}

/** The URL that each router was last asked to leave. A guard may have said no. */
const attempts = new WeakMap<Router, string>();

/** Law 13: no temporary id stays in the URL. Nor does a row's old id, in the segment that selects it. */
export function correctUrl<T>(
  feature: EntityFeature<T>,
  selectedAt?: () => number | undefined,
): Observable<never> {
  const link = injectLink(feature);
  const router = inject(Router);
  const location = inject(Location);
  const navigationEnds$ = router.events.pipe(
    filter((event) =>
      [NavigationEnd, NavigationCancel, NavigationError].some((type) => event instanceof type),
    ),
    tap((event) => event instanceof NavigationEnd && attempts.delete(router)),
  );

  function correct(): void {
    const { url } = router;
    if (untracked(router.currentNavigation) || attempts.get(router) === url) return;
    const corrected = correctedUrl(link, router, selectedAt?.());
    if (corrected === `${router.parseUrl(url)}`) return;
    attempts.set(router, url);
    void router
      .navigateByUrl(corrected, { replaceUrl: true, info: CORRECTION })
      .then((hasArrived) => {
        // A guard has said no. A reload or a bookmark must not get the temporary id all the same.
        const hasStayed = !hasArrived && router.url === url && !untracked(router.currentNavigation);
        if (hasStayed) location.replaceState(corrected, '', location.getState());
      });
  }

  // By then the navigation has ended.
  return merge(link.settledIds$, link.moves$, navigationEnds$).pipe(
    auditTime(0, asapScheduler),
    tap(correct),
    ignoreElements(),
  );
}
