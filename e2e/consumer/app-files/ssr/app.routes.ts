import { Routes } from '@angular/router';
import { provideNotes } from './notes.state';
import { RenderedPage } from './rendered-page';

export const routes: Routes = [
  { path: 'offers/:instrument', component: RenderedPage, providers: [provideNotes()] },
];
