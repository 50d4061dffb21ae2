import { pairExports } from './pair-exports.mts';
import { type Api, makersOf, type Release, releasedApi } from './releases.mts';
import { TypeComparison } from './type-comparison.mts';

/** Each way in which `current` fails the API report of a release. */
export function apiBreaks(release: Release, current: Api): string[] {
  const { checker, pairs, errors } = pairExports(releasedApi(release), current);
  if (errors.length > 0) return [...new Set(errors)];
  const comparison = new TypeComparison(checker, makersOf(release));
  const breaks = pairs.flatMap(({ name, released, current }) =>
    comparison
      .breaks(released, current, comparison.makerOf(name) ?? 'library')
      .map((text) => name + text),
  );
  // One change shows wherever its type is used, and the shortest path is the nearest to it.
  return [...new Set(breaks)].sort((a, b) => a.length - b.length);
}
