import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';

/** Marks the words of a search in a text. Both stay text: nothing is read as HTML or as a pattern. */
@Component({
  selector: 'app-highlight',
  template: `
    @for (part of parts(); track $index) {
      @if ($odd) {
        <mark>{{ part }}</mark>
      } @else {
        <ng-container>{{ part }}</ng-container>
      }
    }
  `,
  styles: `
    mark {
      border-radius: 3px;
      background: light-dark(#ffe792, #5c4a12);
      color: var(--text);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Highlight {
  readonly text = input.required<string>();
  readonly search = input.required<string>();

  /** Plain text and matches, by turns. */
  protected readonly parts = computed(() => {
    const words = this.search().match(/\S+/g);
    if (!words) return [this.text()];
    const alternatives = words
      // The longest first, so that "an" does not cut "angular" short.
      .sort((a, b) => b.length - a.length)
      .map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    return this.text().split(new RegExp(`(${alternatives.join('|')})`, 'iu'));
  });
}
