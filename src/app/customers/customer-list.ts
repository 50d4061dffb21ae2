import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  input,
} from '@angular/core';
import { RouterLink } from '@angular/router';
import type { EntityId } from 'ngrx-live';
import { Customer } from './customer';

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

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    afterRenderEffect(() => {
      if (this.selectedId() === null) return;
      host.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
    });
  }
}
