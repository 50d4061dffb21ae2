import type { Database } from '../database/database';
import { foldCase } from '../database/fold-case';

// prettier-ignore
const SAMPLE_COURSES = [
  ['Angular from the Ground Up', 'Components, templates and routing, by building a small shop.', 'beginner', 12],
  ['Signals in Practice', 'State, derived values and effects in an app without zones.', 'beginner', 5],
  ['Typed Forms', 'Validation, server errors and forms that the compiler checks.', 'intermediate', 4],
  ['RxJS for Real Networks', 'Cancelling, retrying and combining requests and sockets.', 'intermediate', 8],
  ['NgRx Store and Effects', 'Actions, reducers and selectors, and where side effects belong.', 'intermediate', 10],
  ['Accessible Components', 'Keyboard use, focus and screen readers with the CDK.', 'beginner', 6],
  ['Optimistic Updates', 'Show an edit at once, and undo exactly that edit when it is refused.', 'advanced', 3.5],
  ['Profiling Large Lists', 'Find what each frame costs in a table of 100,000 rows.', 'advanced', 7],
] as const;

export function seedCourses(db: Database): void {
  db.insertAll(
    'courses',
    SAMPLE_COURSES.map(([title, description, level, hours], index) => ({
      id: `00000000-0000-4000-8000-${String(index + 1).padStart(12, '0')}`,
      title,
      foldedTitle: foldCase(title),
      description,
      level,
      hours,
    })),
  );
}
