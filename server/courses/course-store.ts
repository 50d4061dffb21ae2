import type { Database } from '../database/database';
import { foldCase } from '../database/fold-case';
import type { Feed, Push } from '../feed/feed';
import { fieldError, notFound } from '../http/http-error';

export const LEVELS = ['beginner', 'intermediate', 'advanced'] as const;

export interface Course {
  id: string;
  title: string;
  description: string;
  level: (typeof LEVELS)[number];
  hours: number;
  version: number;
}

const SELECT = 'SELECT id, title, description, level, hours, version FROM courses';

export class CourseStore {
  constructor(
    private readonly db: Database,
    private readonly feed: Feed,
  ) {}

  list(): Course[] {
    return this.db.all(`${SELECT} ORDER BY rowid`);
  }

  get(id: string): Course {
    return this.find(id) ?? notFound('course', id);
  }

  create(course: Omit<Course, 'version'>): Course {
    return this.feed.write((push) => {
      if (this.find(course.id)) throw fieldError(409, 'id', 'Another course has this id.');
      return this.save({ ...course, version: 1 }, push);
    });
  }

  update(id: string, changes: Partial<Omit<Course, 'id' | 'version'>>): Course {
    return this.feed.write((push) => {
      const course = this.get(id);
      return this.save({ ...course, ...changes, version: course.version + 1 }, push);
    });
  }

  remove(id: string): void {
    this.feed.write((push) => {
      if (!this.db.run('DELETE FROM courses WHERE id = ?', id)) notFound('course', id);
      push({ type: 'remove', ids: [id] });
    });
  }

  private find(id: string): Course | undefined {
    return this.db.first(`${SELECT} WHERE id = ?`, id);
  }

  private save(course: Course, push: Push): Course {
    const { id, title, description, level, hours, version } = course;
    const folded = foldCase(title);
    if (this.db.first('SELECT 1 FROM courses WHERE foldedTitle = ? AND id != ?', folded, id)) {
      throw fieldError(409, 'title', 'Another course has this title.');
    }
    this.db.run(
      `INSERT INTO courses (id, title, foldedTitle, description, level, hours, version)
       VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)
       ON CONFLICT (id) DO UPDATE
       SET (title, foldedTitle, description, level, hours, version) = (?2, ?3, ?4, ?5, ?6, ?7)`,
      ...[id, title, folded, description, level, hours, version],
    );
    push({ type: 'set', entities: [course] });
    return course;
  }
}
