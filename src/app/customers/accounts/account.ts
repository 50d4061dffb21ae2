import { DatePipe, DecimalPipe, TitleCasePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { RouterLink } from '@angular/router';
import { Store } from '@ngrx/store';
import { LoadFailure } from '../../notices/load-failure';
import { Loading } from '../../notices/loading';
import { Notice } from '../../notices/notice';
import { Customer } from '../customer';
import { accountPageActions } from './account.actions';
import { selectAccount } from './account.selectors';
import { orders } from './orders.state';

@Component({
  selector: 'app-account',
  imports: [DatePipe, DecimalPipe, LoadFailure, Loading, Notice, RouterLink, TitleCasePipe],
  templateUrl: './account.html',
  styleUrl: './account.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Account {
  private readonly store = inject(Store);

  readonly customer = input.required<Customer>();

  private readonly selectOwn = computed(() => selectAccount(this.customer()));
  protected readonly account = this.store.selectSignal((state) => this.selectOwn()(state));
  protected readonly loaded = this.store.selectSignal(orders.selectLoaded);
  protected readonly error = this.store.selectSignal(orders.selectError);
  protected readonly tones = { open: 'accent', filled: 'good', cancelled: '' };

  constructor() {
    if (!this.loaded()) this.store.dispatch(accountPageActions.opened());
  }

  protected retry(): void {
    this.store.dispatch(accountPageActions.retried());
  }
}
