import { DatePipe, DecimalPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  viewChild,
} from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatInputModule } from '@angular/material/input';
import { MatPaginator } from '@angular/material/paginator';
import { MatSort, MatSortHeader } from '@angular/material/sort';
import { MatTableModule } from '@angular/material/table';
import { injectCollection } from 'ngrx-live';
import { injectSearchDataSource } from 'ngrx-live/cdk';
import { Icon } from '../icon/icon';
import { LoadFailure } from '../notices/load-failure';
import { Loading } from '../notices/loading';
import { Notice } from '../notices/notice';
import { ProgressLine } from '../notices/progress-line';
import { ScreenHeader } from '../shell/screen-header';
import { Highlight } from './highlight';
import { EMPTY_QUERY, questions } from './questions.state';

@Component({
  selector: 'app-questions-screen',
  imports: [
    DatePipe,
    DecimalPipe,
    Highlight,
    Icon,
    LoadFailure,
    Loading,
    MatButton,
    MatInputModule,
    MatPaginator,
    MatSort,
    MatSortHeader,
    MatTableModule,
    Notice,
    ProgressLine,
    ScreenHeader,
  ],
  templateUrl: './questions-screen.html',
  styleUrl: './questions-screen.scss',
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class QuestionsScreen {
  private readonly paginator = viewChild(MatPaginator);
  private readonly sort = viewChild(MatSort);
  private readonly scroller = viewChild.required<ElementRef<HTMLElement>>('results');

  protected readonly questions = injectCollection(questions);
  protected readonly result = this.questions.searchResult();
  protected readonly rows = injectSearchDataSource(questions, {
    paginator: this.paginator,
    sort: this.sort,
  });
  protected readonly columns = ['title', 'score', 'createdAt'];

  constructor() {
    const firstRow = computed(() => this.result().entities.at(0));
    // Other results are read from their top.
    effect(() => firstRow() && this.scroller().nativeElement.scrollTo({ top: 0 }));
  }

  protected search(q: string): void {
    this.questions.search({ query: { ...this.result().query, q } });
  }

  protected startOver(): void {
    this.questions.search({ query: EMPTY_QUERY, debounce: 0 });
  }
}
