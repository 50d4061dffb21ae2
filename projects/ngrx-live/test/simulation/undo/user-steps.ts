import assert from 'node:assert/strict';
import { queueScheduler } from 'rxjs';
import { CAUSES } from './progress';

const DELAY = 5000;

/** A new row shows twice while its push is ahead of its reply. The user keeps to the one they made. */
function rowsOf({ client, feature, edits }) {
  const creates = edits.filter(({ write, outcome }) => write.ownsId && !outcome);
  const isEcho = (row) => row.id > 0 && creates.some(({ key }) => key === row.key);
  return client.read(feature.selectAll).filter((row) => !isEcho(row));
}

function newRow({ setting, ledger, newFields }, { methods }) {
  const id = setting.idsBy === 'app' ? ledger.newValue() : methods.temporaryId();
  return { id, ...newFields() };
}

/** A write, a bulk write or a group. */
export function write(world, screen) {
  const { random, setting } = world;
  const kinds = [create, update, update, update, remove, remove, bulk, group];
  if (setting.commands) kinds.push(command, command);
  if (setting.related) kinds.push(createFamily, removeFamily, move);
  const kind = rowsOf(screen).length ? random.pick(kinds) : create;
  const options = random.chance(0.2) ? { delay: DELAY } : {};
  world.note(kind.name, options);
  world.progress.watchWrite(() => kind(world, screen, options));
}

function create(world, screen, options) {
  screen.methods.create(newRow(world, screen), options);
}

function update({ random, newField }, screen, options) {
  const row = random.pick(rowsOf(screen));
  if (row) screen.methods.update(row.id, { ...newField(), ...newField() }, options);
}

function remove({ random }, screen, options) {
  const row = random.pick(rowsOf(screen));
  if (row) screen.methods.remove(row.id, options);
}

function bulk(world, screen, options) {
  const { random, newField } = world;
  const { methods } = screen;
  const ids = rowsOf(screen).flatMap(({ id }) => (random.chance(0.6) ? [id] : []));
  const updates = ids.map((id) => ({ id, changes: newField() }));
  random.pick([
    () => methods.createMany([newRow(world, screen), newRow(world, screen)], options),
    () => methods.updateMany(updates, options),
    () => methods.removeMany(ids, options),
  ])();
}

function group(world, _screen, options) {
  const { random, history, screens } = world;
  history.group(() => {
    for (let n = 2 + random.below(2); n--;) {
      random.pick([create, update, update, remove])(world, random.pick(screens), options);
    }
  });
}

function command({ random, ledger }, screen, options) {
  const { methods } = screen;
  const { id, a } = random.pick(rowsOf(screen));
  const value = ledger.newValue();
  const setting = (changes) => ({ command: 'update', body: changes });
  random.pick([
    // It is no step, so it has a field to itself.
    () => methods.update(id, { n: value }, { ...options, ...setting({ n: value }) }),
    () =>
      methods.update(
        id,
        { a: value },
        { ...options, ...setting({ a: value }), inverse: setting({ a }) },
      ),
    () => methods.remove(id, { ...options, command: 'remove', inverse: { command: 'restore' } }),
  ])();
}

function createFamily(world, _screen, options) {
  const [tasks, projects] = world.screens;
  const project = newRow(world, projects);
  world.history.group(() => {
    projects.methods.create(project, options);
    tasks.methods.create({ ...newRow(world, tasks), projectId: project.id }, options);
  });
}

function removeFamily({ random, history, screens: [tasks, projects] }, _screen, options) {
  const project = random.pick(rowsOf(projects));
  if (!project) return;
  const ids = rowsOf(tasks).flatMap(({ id, projectId }) => (projectId === project.id ? [id] : []));
  history.group(() => {
    tasks.methods.removeMany(ids, options);
    projects.methods.remove(project.id, options);
  });
}

function move({ random, screens: [tasks, projects] }, _screen, options) {
  const [task, project] = [random.pick(rowsOf(tasks)), random.pick(rowsOf(projects))];
  if (task && project) tasks.methods.update(task.id, { projectId: project.id }, options);
}

/** Calls `undo` or `redo`, and gives the note of that call. */
export function invert(world, side) {
  const call = { side, outcome: null };
  world.note(side);
  const check = world.progress.watchCall(side);
  world.calls.push(call);
  world.calling = side;
  const promise = world.history[side]();
  world.calling = null;
  void promise
    .catch((error) =>
      error.errors || error.status === 0
        ? `refused: ${error.message}`
        : world.app.errors.push(error),
    )
    .then((outcome) => {
      world.note(`  ${side} is`, (call.outcome = outcome));
      world.app.guard(() => check(outcome));
    });
  return call;
}

/** A quick run of undos and redos, at times from inside an effect. */
export function travel(world) {
  const { random } = world;
  const run = () => {
    for (let n = random.pick([1, 1, 1, 2, 3, 5]); n--;) {
      invert(world, random.chance(0.6) ? 'undo' : 'redo');
    }
  };
  if (random.chance(0.1)) queueScheduler.schedule(run);
  else run();
}

/** Reads a row's details. */
export function open({ random, note }, screen) {
  const row = random.pick(rowsOf(screen));
  note('open', row?.id);
  if (row) screen.methods.loadOne(row.id);
}

export function changeUser({ app, screens, ledger, history, progress, note }) {
  progress.interfere(CAUSES.owner);
  app.user = app.user === 'ann' ? 'bob' : 'ann';
  note('user', app.user);
  app.sources.user.set(app.user);
  app.runEffects();
  assert(!history.canUndo() && !history.canRedo(), 'a step has outlived its user');
  for (const screen of screens) {
    screen.since = ledger.tick();
    screen.methods.load();
  }
}

export function changeScope({ app, screens: [tasks], ledger, progress, note }) {
  progress.interfere(CAUSES.owner);
  app.place = { scope: { parentId: 3 - app.place.scope.parentId } };
  note('scope', app.place.scope);
  tasks.since = ledger.tick();
  app.sources.scope.set(app.place.scope);
}
