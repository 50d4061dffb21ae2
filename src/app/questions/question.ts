/** One answer to a question. */
export interface Question {
  readonly questionId: number;
  readonly answerId: number;
  readonly title: string;
  readonly excerpt: string;
  readonly tags: readonly string[];
  readonly score: number;
  readonly createdAt: number;
}
