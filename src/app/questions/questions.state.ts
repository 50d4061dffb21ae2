import { createEntityFeature } from 'ngrx-live';
import { Question } from './question';

export const EMPTY_QUERY = { q: '', sort: '', order: '' };

export const questions = createEntityFeature({
  name: 'questions',
  selectId: (post: Question) => `${post.questionId}_${post.answerId}`,
  search: { defaultQuery: EMPTY_QUERY, debounce: 200, dropForgotten: true },
});
