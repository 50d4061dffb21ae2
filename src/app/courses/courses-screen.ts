import { TitleCasePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { MatButton, MatIconButton } from '@angular/material/button';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { injectCollection } from 'ngrx-live';
import { Icon } from '../icon/icon';
import { LoadFailure } from '../notices/load-failure';
import { Loading } from '../notices/loading';
import { Notice } from '../notices/notice';
import { ScreenHeader } from '../shell/screen-header';
import { courses } from './courses.state';

@Component({
  selector: 'app-courses-screen',
  imports: [
    Icon,
    LoadFailure,
    Loading,
    MatButton,
    MatIconButton,
    Notice,
    RouterLink,
    RouterLinkActive,
    RouterOutlet,
    ScreenHeader,
    TitleCasePipe,
  ],
  templateUrl: './courses-screen.html',
  styleUrl: './courses-screen.scss',
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CoursesScreen {
  protected readonly courses = injectCollection(courses);
  protected readonly editing = signal(false);
  protected readonly tones = { beginner: 'good', intermediate: 'accent', advanced: 'bad' };
}
