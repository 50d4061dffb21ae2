import { isPlatformServer } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { createEntityFeature, provideEntityFeature, withBackend } from 'ngrx-live';
import { withRouteSelection } from 'ngrx-live/router';

export interface Note {
  id: string;
  text: string;
}

export const notes = createEntityFeature<Note>({ name: 'notes' });

/** Angular knows nothing of this back end's timer, and its answers tell where they were made. */
export function provideNotes() {
  return provideEntityFeature(
    notes,
    withBackend(() => {
      const place = isPlatformServer(inject(PLATFORM_ID)) ? 'server' : 'browser';
      return {
        async get(id) {
          await new Promise((resolve) => setTimeout(resolve, 600));
          return { id: `${id}`, text: `Note ${id} from the ${place}` };
        },
      };
    }),
    withRouteSelection('instrument'),
  );
}
