import { inject, Injectable } from '@angular/core';
import { MatSnackBar } from '@angular/material/snack-bar';

const SUCCESS_MS = 2500;
const FAILURE_MS = 8000;

@Injectable({ providedIn: 'root' })
export class Toasts {
  private readonly snackBar = inject(MatSnackBar);
  private openFailures = 0;

  /** One toast shows at a time, and good news must not hide bad news. */
  success(text: string): void {
    if (this.openFailures === 0) this.snackBar.open(text, undefined, { duration: SUCCESS_MS });
  }

  failure(text: string): void {
    this.openFailures++;
    this.snackBar
      .open(text, 'Dismiss', { duration: FAILURE_MS, politeness: 'assertive' })
      .afterDismissed()
      .subscribe(() => this.openFailures--);
  }
}
