import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { MatInputModule } from '@angular/material/input';
import { injectCollection } from 'ngrx-live';
import { editedValues, followUnedited } from '../saving/edited-fields';
import { FieldErrorPipe } from '../saving/field-error-pipe';
import { FormFooter } from '../saving/form-footer';
import { FormSaver } from '../saving/form-saver';
import { Article } from './article';
import { articles } from './articles.state';

@Component({
  selector: 'app-article-form',
  imports: [FieldErrorPipe, FormFooter, MatInputModule, ReactiveFormsModule],
  templateUrl: './article-form.html',
  styles: 'form { display: grid; gap: 16px; }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ArticleForm {
  private readonly articles = injectCollection(articles);

  readonly article = input.required<Article>();

  protected readonly form = inject(NonNullableFormBuilder).group({
    title: ['', Validators.required],
    category: ['', Validators.required],
  });
  protected readonly saver = new FormSaver(this.form);

  constructor() {
    followUnedited(this.form, this.article);
  }

  protected submit(): void {
    void this.saver.save(() => this.articles.update(this.article().id, editedValues(this.form)));
  }
}
