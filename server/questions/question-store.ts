import type { Database } from '../database/database';
import { foldCase } from '../database/fold-case';
import { notFound } from '../http/http-error';
import type { Question } from './question';

export const SORT_KEYS = ['title', 'score', 'createdAt'] as const;

export interface Search {
  q: string;
  sort?: (typeof SORT_KEYS)[number];
  order: 'asc' | 'desc';
  page: number;
  size: number;
}

const SORT_COLUMNS = { title: 'title COLLATE NOCASE', score: 'score', createdAt: 'createdAt' };
const DIRECTIONS = { asc: 'ASC', desc: 'DESC' };

const COLUMNS = `questionId || '_' || answerId AS id,
  questionId, answerId, title, excerpt, tags, score, createdAt`;

// In these, ?1 is the terms as a JSON array, and ?2 is the FTS5 query.
const HAS_ALL_TERMS = 'NOT EXISTS (SELECT 1 FROM terms WHERE instr(folded, term) = 0)';
const IS_CANDIDATE = 'answerId IN (SELECT rowid FROM question_trigrams(?2))';
const TERMS = 'WITH terms AS MATERIALIZED (SELECT value AS term FROM json_each(?1))';
const TERMS_IN_TITLE =
  '(SELECT count(*) FROM terms WHERE instr(folded, term) < instr(folded, char(10)))';

type Row = Omit<Question, 'tags'> & { tags: string };

export class QuestionStore {
  constructor(private readonly db: Database) {}

  get(id: string): Question {
    const row = this.db.first<Row>(
      `SELECT ${COLUMNS} FROM questions WHERE answerId = ? AND id = ?`,
      id.slice(id.indexOf('_') + 1),
      id,
    );
    return row ? toQuestion(row) : notFound('question', id);
  }

  /** The index narrows the posts down, and a plain substring test decides. */
  search({ q, sort, order, page, size }: Search): { data: Question[]; total: number } {
    const terms = [...new Set(foldCase(q).match(/\S+/g))];
    const trigrams = trigramQuery(terms);
    // Terms of one or two characters have no trigram. With those alone, every post is read.
    const matches = `FROM questions WHERE ${trigrams ? `${IS_CANDIDATE} AND` : ''} ${HAS_ALL_TERMS}`;
    const parameters = [JSON.stringify(terms), ...(trigrams ? [trigrams] : [])];

    const total = this.db.value<number>(`${TERMS} SELECT count(*) ${matches}`, ...parameters);
    const offset = (page - 1) * size;
    if (offset >= total) return { data: [], total };

    const ordering = sort
      ? `${SORT_COLUMNS[sort]} ${DIRECTIONS[order]}`
      : `${TERMS_IN_TITLE} DESC, score DESC`;
    const rows = this.db.all<Row>(
      `${TERMS} SELECT ${COLUMNS} ${matches} ORDER BY ${ordering}, answerId LIMIT ? OFFSET ?`,
      ...[...parameters, size, offset],
    );
    return { data: rows.map(toQuestion), total };
  }
}

/** Every run of three characters, quoted so that FTS5 reads none as an operator. */
function trigramQuery(terms: readonly string[]): string {
  const trigrams = terms.flatMap((term) => {
    const characters = [...term];
    return characters.slice(2).map((_, start) => characters.slice(start, start + 3).join(''));
  });
  return [...new Set(trigrams)].map((trigram) => `"${trigram.replaceAll('"', '""')}"`).join(' ');
}

function toQuestion(row: Row): Question {
  return { ...row, tags: row.tags.split(' ') };
}
