import { createEntityFeature } from 'ngrx-live';
import { Article } from './article';

const { compare } = new Intl.Collator('en', { numeric: true });

export const articles = createEntityFeature<Article>({
  name: 'articles',
  // With ties broken by title, every tab shows the same order, whenever each row reached it.
  sortComparer: (a, b) => compare(a.category, b.category) || compare(a.title, b.title),
  selectVersion: (article) => article.version,
});
