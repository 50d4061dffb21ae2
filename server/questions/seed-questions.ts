import type { Database } from '../database/database';
import { foldCase } from '../database/fold-case';
import { sampleQuestions } from './sample-questions';

export function seedQuestions(db: Database): void {
  db.insertAll(
    'questions',
    sampleQuestions().map((post) => {
      const tags = post.tags.join(' ');
      return { ...post, tags, folded: foldCase(`${post.title}\n${post.excerpt}\n${tags}`) };
    }),
  );
  db.exec('INSERT INTO question_trigrams (rowid, folded) SELECT answerId, folded FROM questions');
}
