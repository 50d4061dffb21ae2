import { Fault } from './fault';
import { STATE_FAULTS } from './state-faults';
import { SYNC_FAULTS } from './sync-faults';

export const FAULTS: readonly Fault[] = [...STATE_FAULTS, ...SYNC_FAULTS];
