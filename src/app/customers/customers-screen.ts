import { ChangeDetectionStrategy, Component } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { RouterLink } from '@angular/router';
import { injectCollection } from 'ngrx-live';
import { Icon } from '../icon/icon';
import { LoadFailure } from '../notices/load-failure';
import { Loading } from '../notices/loading';
import { Notice } from '../notices/notice';
import { ScreenHeader } from '../shell/screen-header';
import { Account } from './accounts/account';
import { CustomerList } from './customer-list';
import { customers } from './customers.state';

const MAX_AGE_MS = 60_000;

@Component({
  selector: 'app-customers-screen',
  imports: [
    Account,
    CustomerList,
    Icon,
    LoadFailure,
    Loading,
    MatButton,
    Notice,
    RouterLink,
    ScreenHeader,
  ],
  templateUrl: './customers-screen.html',
  styleUrl: './customers-screen.scss',
  host: { class: 'screen', '[class.has-selection]': 'customers.selectedId() !== null' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CustomersScreen {
  protected readonly customers = injectCollection(customers);
  protected readonly status = this.customers.statusById(this.customers.selectedId);
  protected readonly error = this.customers.loadErrorById(this.customers.selectedId);

  constructor() {
    void this.customers.load({ maxAge: MAX_AGE_MS });
  }
}
