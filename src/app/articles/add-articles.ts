import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import {
  FormGroupDirective,
  NonNullableFormBuilder,
  ReactiveFormsModule,
  Validators,
} from '@angular/forms';
import { MatInputModule } from '@angular/material/input';
import { injectCollection, SaveRejection } from 'ngrx-live';
import { FieldErrorPipe } from '../saving/field-error-pipe';
import { FormFooter } from '../saving/form-footer';
import { FormSaver } from '../saving/form-saver';
import { Article } from './article';
import { articles } from './articles.state';

@Component({
  selector: 'app-add-articles',
  imports: [FieldErrorPipe, FormFooter, MatInputModule, ReactiveFormsModule],
  templateUrl: './add-articles.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AddArticles {
  private readonly articles = injectCollection(articles);

  protected readonly form = inject(NonNullableFormBuilder).group({
    title: ['', [Validators.required, Validators.pattern(/\S/)]],
    category: ['', Validators.required],
  });
  protected readonly saver = new FormSaver(this.form);

  protected async submit(directive: FormGroupDirective): Promise<void> {
    if (await this.saver.save(() => this.create())) directive.resetForm();
  }

  private async create(): Promise<void> {
    const { title: lines, category } = this.form.getRawValue();
    const drafts = lines
      .split('\n')
      .filter((line) => line.trim())
      .map((title) => ({ title, category, version: 0 }));
    try {
      await (drafts.length > 1
        ? this.articles.createMany(drafts)
        : this.articles.create(drafts[0]));
    } catch (error) {
      // The others were saved, and must not be sent again.
      const refused = (error as SaveRejection<Article>).errors.map(({ changes }) => changes.title);
      this.form.controls.title.setValue(refused.join('\n'));
      throw error;
    }
  }
}
