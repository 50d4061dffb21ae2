import { Fault } from './fault';
import { OFFLINE_FAULTS } from './offline-faults';
import { ORDER_FAULTS } from './order-faults';
import { PROGRESS_FAULTS } from './progress-faults';
import { STATE_FAULTS } from './state-faults';
import { SYNC_FAULTS } from './sync-faults';
import { UNDO_FAULTS } from './undo-faults';

export const FAULTS: readonly Fault[] = [
  ...STATE_FAULTS,
  ...SYNC_FAULTS,
  ...OFFLINE_FAULTS,
  ...ORDER_FAULTS,
  ...PROGRESS_FAULTS,
  ...UNDO_FAULTS,
];
