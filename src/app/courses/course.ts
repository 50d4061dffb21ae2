export const LEVELS = ['beginner', 'intermediate', 'advanced'] as const;

export interface Course {
  /** A UUID, made by the client. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly level: (typeof LEVELS)[number];
  readonly hours: number;
  /** The server counts from 1, so 0 is a course that it has not seen yet. */
  readonly version: number;
}
