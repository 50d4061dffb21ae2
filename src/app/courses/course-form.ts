import { TitleCasePipe } from '@angular/common';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  inject,
  input,
  viewChild,
} from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { MatButton } from '@angular/material/button';
import { MatInput, MatInputModule } from '@angular/material/input';
import { MatOption, MatSelect } from '@angular/material/select';
import { Router, RouterLink } from '@angular/router';
import { injectCollection } from 'ngrx-live';
import { editedValues, followUnedited } from '../saving/edited-fields';
import { FieldErrorPipe } from '../saving/field-error-pipe';
import { FormFooter } from '../saving/form-footer';
import { FormSaver } from '../saving/form-saver';
import { Course, LEVELS } from './course';
import { courses } from './courses.state';

@Component({
  selector: 'app-course-form',
  imports: [
    FieldErrorPipe,
    FormFooter,
    MatButton,
    MatInputModule,
    MatOption,
    MatSelect,
    ReactiveFormsModule,
    RouterLink,
    TitleCasePipe,
  ],
  templateUrl: './course-form.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CourseForm {
  private readonly courses = injectCollection(courses);
  private readonly router = inject(Router);
  private readonly fields = inject(NonNullableFormBuilder);
  private readonly firstField = viewChild.required(MatInput);

  /** The course to edit. Without one, the form creates a course. */
  readonly course = input<Course>();

  protected readonly levels = LEVELS;
  protected readonly form = this.fields.group({
    title: ['', Validators.required],
    description: '',
    level: this.fields.control<Course['level']>('beginner'),
    hours: [1, Validators.required],
  });
  protected readonly saver = new FormSaver(this.form);

  constructor() {
    followUnedited(this.form, this.course);
    afterNextRender(() => this.firstField().focus());
  }

  protected async submit(): Promise<void> {
    const course = this.course();
    const saved = await this.saver.save(() =>
      course
        ? this.courses.update(course.id, editedValues(this.form))
        : this.courses.create({ ...this.form.getRawValue(), id: crypto.randomUUID(), version: 0 }),
    );
    if (saved) await this.router.navigate(['/courses']);
  }
}
