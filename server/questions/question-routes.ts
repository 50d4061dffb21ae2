import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { ById } from '../http/entity-routes';
import { text, validate } from '../http/validation';
import { type QuestionStore, SORT_KEYS } from './question-store';

const MAX_PAGE_SIZE = 100;

function countingNumber(label: string): z.ZodType<number> {
  return z
    .string(`${label} must be a whole number from 1.`)
    .regex(/^0*[1-9]\d*$/)
    .transform(Number);
}

const search = z.object({
  q: text('The query', 0, 200).default(''),
  sort: z.enum(SORT_KEYS, `The sort must be one of: ${SORT_KEYS.join(', ')}.`).optional(),
  order: z.enum(['asc', 'desc'], 'The order must be asc or desc.').default('asc'),
  page: countingNumber('The page').default(1),
  size: countingNumber('The size')
    .transform((size) => Math.min(size, MAX_PAGE_SIZE))
    .default(25),
});

export function serveQuestions(app: FastifyInstance, questions: QuestionStore): void {
  app.get<{ Querystring: Record<string, unknown> }>('/api/questions', ({ query }) => {
    // A table with no sort, or an empty search box, sends its parameter empty.
    const given = Object.entries(query).filter(([, value]) => value !== '');
    return questions.search(validate(search, Object.fromEntries(given)));
  });
  app.get<ById>('/api/questions/:id', ({ params }) => questions.get(params.id));
}
