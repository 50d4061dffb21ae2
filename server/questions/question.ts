/** A post: one answer, under the title of its question. */
export interface Question {
  id: string;
  questionId: number;
  answerId: number;
  title: string;
  excerpt: string;
  tags: string[];
  score: number;
  createdAt: number;
}
