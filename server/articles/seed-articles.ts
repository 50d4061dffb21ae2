import type { Database } from '../database/database';

const SAMPLE_TITLES = {
  NgRx: ['Why normalise state', 'Selectors that take an id', 'Actions are events'],
  Angular: ['Life without zones', 'Lazy routes and their providers', 'Choosing a track key'],
  Testing: ['Property tests for reducers', 'Real sockets in tests', 'Counting instead of timing'],
  RxJS: ['When switchMap loses a write', 'Back-off with jitter', 'One action a frame'],
};

export function seedArticles(db: Database): void {
  db.insertAll(
    'articles',
    Object.entries(SAMPLE_TITLES).flatMap(([category, titles]) =>
      titles.map((title) => ({ title, category })),
    ),
  );
}
