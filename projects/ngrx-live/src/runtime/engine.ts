import type { Bindings } from './bindings';
import type { Runtime } from './runtime';

type Offered =
  | 'config'
  | 'groups'
  | 'kinds'
  | 'state'
  | 'before'
  | 'sync'
  | 'zone'
  | 'lifetime'
  | 'temporaryIds'
  | 'holders'
  | 'parts'
  | 'addPart'
  | 'hasBackend'
  | 'flush'
  | 'afterFlush'
  | 'report';

type OfferedOfBindings =
  'current' | 'change' | 'of' | 'check' | 'isCurrent' | 'step' | 'dispatch' | 'release';

/** All that a part may use of a running feature. It can assign to none of it. */
export interface Engine<T, Groups = unknown> extends Readonly<Pick<Runtime<T, Groups>, Offered>> {
  readonly bindings: Readonly<Pick<Bindings<T>, OfferedOfBindings>>;
}
