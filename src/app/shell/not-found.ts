import { ChangeDetectionStrategy, Component } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { RouterLink } from '@angular/router';
import { Notice } from '../notices/notice';
import { ScreenHeader } from './screen-header';

@Component({
  selector: 'app-not-found',
  imports: [MatButton, Notice, RouterLink, ScreenHeader],
  template: `
    <app-screen-header heading="Page not found" />
    <app-notice class="panel" icon="search" heading="There is nothing at this address">
      <a matButton="filled" routerLink="/offers">Go to the offers</a>
    </app-notice>
  `,
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NotFound {}
