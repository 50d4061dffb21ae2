import type { Database } from '../database/database';
import type { Feed } from '../feed/feed';
import { notFound } from '../http/http-error';

export interface Article {
  id: number;
  title: string;
  category: string;
  version: number;
}

type ArticleFields = Pick<Article, 'title' | 'category'>;

/** Each operation is one statement, so one that is refused leaves the transaction sound. */
export interface ArticleWriter {
  create(fields: ArticleFields): Article;
  update(id: number, changes: Partial<ArticleFields>): Article;
  remove(id: number): null;
}

export class ArticleStore {
  constructor(
    private readonly db: Database,
    private readonly feed: Feed,
  ) {}

  list(): Article[] {
    return this.db.all('SELECT * FROM articles ORDER BY id');
  }

  get(id: number): Article {
    return this.db.first('SELECT * FROM articles WHERE id = ?', id) ?? notFound('article', id);
  }

  /** Runs any number of writes as one commit, which is pushed as a frame or two. */
  write<Result>(work: (writer: ArticleWriter) => Result): Result {
    const saved: Article[] = [];
    const removed: number[] = [];
    const save = (id: number): Article => {
      const article = this.get(id);
      saved.push(article);
      return article;
    };

    const writer: ArticleWriter = {
      create: ({ title, category }) =>
        save(
          this.db.value(
            'INSERT INTO articles (title, category) VALUES (?, ?) RETURNING id',
            title,
            category,
          ),
        ),
      update: (id, { title, category }) => {
        this.db.run(
          `UPDATE articles
           SET title = ifnull(?, title), category = ifnull(?, category), version = version + 1
           WHERE id = ?`,
          ...[title ?? null, category ?? null, id],
        );
        return save(id);
      },
      remove: (id) => {
        if (!this.db.run('DELETE FROM articles WHERE id = ?', id)) notFound('article', id);
        removed.push(id);
        return null;
      },
    };

    return this.feed.write((push) => {
      const result = work(writer);
      // An id is never reused, so a removal is always the last word on it.
      if (saved.length > 0) push({ type: 'set', entities: saved });
      if (removed.length > 0) push({ type: 'remove', ids: removed });
      return result;
    });
  }
}
