import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
  input,
} from '@angular/core';
import { RouterLink } from '@angular/router';
import type { EntityId } from 'ngrx-live';
import { Customer } from './customer';

/** One stop for the Tab key, so that the open customer comes next. The arrow keys move within. */
@Component({
  selector: 'app-customer-list',
  imports: [RouterLink],
  template: `
    <ul class="plain-list">
      @for (customer of customers(); track customer.id) {
        <li>
          <a
            [routerLink]="['/customers', customer.id]"
            [attr.aria-current]="customer.id === selectedId() ? 'page' : null"
            [tabIndex]="customer === tabStop() ? 0 : -1"
            (keydown.arrowDown)="focus($index + 1, $event)"
            (keydown.arrowUp)="focus($index - 1, $event)"
          >
            <b>{{ customer.name }}</b>
            <span class="muted small">{{ customer.city }}, {{ customer.country }}</span>
          </a>
        </li>
      }
    </ul>
  `,
  styles: `
    a {
      display: grid;
      padding: 9px 16px;
      border-bottom: 1px solid var(--line);
      color: inherit;
      text-decoration: none;
    }

    a:hover {
      background: var(--hover);
    }

    a[aria-current] {
      background: var(--accent-tint);
      box-shadow: inset 3px 0 var(--accent);
    }

    b {
      font-weight: 600;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CustomerList {
  readonly customers = input.required<readonly Customer[]>();
  readonly selectedId = input.required<EntityId | null>();

  protected readonly tabStop = computed(
    () => this.customers().find(({ id }) => id === this.selectedId()) ?? this.customers()[0],
  );

  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;

  constructor() {
    afterRenderEffect(() => {
      if (this.selectedId() === null) return;
      this.host.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
    });
  }

  protected focus(index: number, event: Event): void {
    event.preventDefault();
    this.host.querySelectorAll('a')[index]?.focus();
  }
}
