import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { serveEntities } from '../http/entity-routes';
import { record, text, validate } from '../http/validation';
import { type CourseStore, LEVELS } from './course-store';

const writable = z.object({
  title: text('The title', 1, 120),
  description: text('The description', 0, 2000),
  level: z.enum(LEVELS, `The level must be one of: ${LEVELS.join(', ')}.`),
  hours: z.number('The hours must be a number above 0, up to 1000.').positive().max(1000),
});

const newCourse = record(
  writable.extend({
    id: z.guid('The id must be a UUID.'),
    description: writable.shape.description.default(''),
  }),
  ['version'],
);
const courseChanges = record(writable.partial(), ['id', 'version']);

export function serveCourses(app: FastifyInstance, courses: CourseStore): void {
  app.get('/api/courses', () => courses.list());
  serveEntities(app, '/api/courses', {
    get: (id) => courses.get(id),
    create: (body) => courses.create(validate(newCourse, body)),
    update: (id, body) => courses.update(id, validate(courseChanges, body)),
    remove: (id) => courses.remove(id),
  });
}
