export { connectForm } from './connect-form';

export type { ControlsFor, FormConnection, FormOutcome } from './form-connection';
