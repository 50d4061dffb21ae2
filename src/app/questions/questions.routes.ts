import { Routes } from '@angular/router';
import { provideEntityFeature, withRest } from 'ngrx-live';
import { withRouteSearch } from 'ngrx-live/router';
import { QuestionsScreen } from './questions-screen';
import { questions } from './questions.state';

export default [
  {
    path: '',
    title: 'Questions',
    component: QuestionsScreen,
    providers: [
      provideEntityFeature(
        questions,
        withRest('/api/questions', { unwrap: 'data' }),
        withRouteSearch('questions'),
      ),
    ],
  },
] satisfies Routes;
