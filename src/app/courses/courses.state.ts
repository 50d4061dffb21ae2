import { createEntityFeature } from 'ngrx-live';
import { Course } from './course';

export const courses = createEntityFeature({
  name: 'courses',
  selectVersion: (course: Course) => course.version,
});
