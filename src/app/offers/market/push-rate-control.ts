import { DecimalPipe } from '@angular/common';
import { HttpClient, HttpErrorResponse, httpResource } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { MatFormField, MatLabel } from '@angular/material/form-field';
import { MatOption, MatSelect } from '@angular/material/select';
import { reasonFor } from '../../network/server-error';
import { Toasts } from '../../notices/toasts';

const MARKET_URL = '/api/market';
const RATES = [0, 200, 2000, 5000, 20_000, 50_000];

/** Sets how fast the server's market moves, for every visitor. */
@Component({
  selector: 'app-push-rate-control',
  imports: [DecimalPipe, MatFormField, MatLabel, MatOption, MatSelect],
  template: `
    <mat-form-field appearance="outline" subscriptSizing="dynamic" floatLabel="always">
      <mat-label>Push rate</mat-label>
      <mat-select [value]="rate()" (valueChange)="setRate($event)">
        @for (rate of rates(); track rate) {
          <mat-option [value]="rate">{{
            rate ? (rate | number) + ' a second' : 'Paused'
          }}</mat-option>
        }
      </mat-select>
    </mat-form-field>
  `,
  styles: 'mat-form-field { width: 184px; }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PushRateControl {
  private readonly http = inject(HttpClient);
  private readonly toasts = inject(Toasts);
  private readonly market = httpResource<{ rate: number }>(() => MARKET_URL);

  protected readonly rate = computed(() =>
    this.market.hasValue() ? this.market.value().rate : null,
  );
  /** The server may have been started with a rate that is not on the list. */
  protected readonly rates = computed(() =>
    [...new Set([...RATES, this.rate() ?? 0])].sort((a, b) => a - b),
  );

  protected setRate(rate: number): void {
    this.market.set({ rate });
    this.http.put(MARKET_URL, { rate }).subscribe({
      error: ({ status, error }: HttpErrorResponse) => {
        this.toasts.failure(`The push rate was not changed. ${reasonFor({ status, body: error })}`);
        this.market.reload();
      },
    });
  }
}
