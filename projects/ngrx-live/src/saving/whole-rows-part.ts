import { Part } from '../runtime/part';
import { detailsIn, isSummary } from '../state/details';
import { confirmedIn } from '../state/sync-state';
import { keyOf } from '../table/table';
import { Write } from './write';

function needsWholeRow<T>(write: Write<T>, isBulk: boolean): boolean {
  const { context, operation, command, id, changes, rowExists } = write;
  if (command || operation === 'create' || operation === 'remove') return false;
  const { engine, binding, client } = context;
  const { config } = engine;
  const { backend } = client;
  const isListed = !!confirmedIn(binding.state, id);
  const lacksDetails =
    isSummary(config, changes) && (!isListed || detailsIn(config, binding.state, id) !== 'fresh');
  if (operation === 'upsert' && backend.upsert) return lacksDetails;
  const isIncomplete = lacksDetails || !!client.sparse?.incomplete.has(keyOf(id));
  if (isListed) return isIncomplete && !backend.partialUpdates;
  if (!backend.get) return false;
  if (operation === 'update') return !(isBulk && backend.partialUpdates);
  // With `idsFrom`, the server is asked whether an upsert has a row.
  return rowExists ? !backend.partialUpdates : !!config.idsFrom && engine.temporaryIds.isReal(id);
}

/** Law 12: has a row read first if its write would replace it with less than the server has of it. */
export function wholeRowsPart<T>(): Part<T> {
  return { needsRow: (write, { isBulk }) => needsWholeRow(write, isBulk) && 'required' };
}
