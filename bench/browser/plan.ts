export const BOARDS = { live: 'ngrx-live', stock: '@ngrx/entity' } as const;
export type Board = keyof typeof BOARDS;
export const BOARD_NAMES = Object.keys(BOARDS) as Board[];

/** Pushes a second. */
export const RATES = [1000, 5000, 20_000, 50_000];
export const TARGET_RATE = 20_000;

export const HEAP_MINUTES = 10;
export const VIEWPORT = { width: 1280, height: 800 };

export interface Timing {
  readonly warmUpMs: number;
  readonly measureMs: number;
}

export function timingFor(quick: boolean): Timing {
  return quick ? { warmUpMs: 2000, measureMs: 4000 } : { warmUpMs: 5000, measureMs: 12_000 };
}
