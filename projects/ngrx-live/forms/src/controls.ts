import { AbstractControl, FormArray, FormControl, FormGroup } from '@angular/forms';
import { isPlain } from 'ngrx-live/internal';

export type Path = readonly string[];

/** What is edited, kept and marked as one: a control, or a whole array. */
export interface Leaf {
  readonly path: Path;
  readonly control: AbstractControl;
}

export function leavesOf(group: FormGroup, above: Path = []): Leaf[] {
  return Object.entries(group.controls).flatMap(([name, control]) =>
    control instanceof FormGroup
      ? leavesOf(control, [...above, name])
      : [{ path: [...above, name], control }],
  );
}

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce((part, name) => (part as Record<string, unknown> | null)?.[name], data);
}

/** A copy of data with another value at a path. The rest of each object on the way stays. */
export function withValueAt(data: unknown, [name, ...rest]: Path, value: unknown): unknown {
  if (name === undefined) return value;
  return { ...(data as object), [name]: withValueAt(valueAt(data, [name]), rest, value) };
}

/** The first item of each array as it was last seen, to make more of once the array has been empty. */
const patterns = new WeakMap<FormArray, AbstractControl>();

/** Like `setValue`, but an array takes the length of its value. */
export function fill(control: AbstractControl, value: unknown): void {
  if (control instanceof FormArray) {
    const items: unknown[] = Array.isArray(value) ? value : [];
    if (control.length) patterns.set(control, control.at(0));
    while (control.length > items.length) control.removeAt(-1);
    while (control.length < items.length) {
      control.push(controlLike(patterns.get(control), items[control.length]));
    }
    items.forEach((item, index) => fill(control.at(index), item));
  } else if (control instanceof FormGroup) {
    // An array is saved whole, so its items must keep the fields that the form does not show.
    for (const name of Object.keys(value ?? {})) {
      if (!Object.hasOwn(control.controls, name)) control.addControl(name, new FormControl());
    }
    for (const [name, child] of Object.entries(control.controls))
      fill(child, valueAt(value, [name]));
  } else {
    control.setValue(value);
  }
}

/** A new control of the same shape and with the same validators. Without a pattern, the value gives the shape. */
function controlLike(pattern: AbstractControl | undefined, value: unknown): AbstractControl {
  const options = {
    validators: pattern?.validator,
    asyncValidators: pattern?.asyncValidator,
    updateOn: pattern?.updateOn,
  };
  if (pattern instanceof FormArray) {
    const array = new FormArray<AbstractControl>([], options);
    const item = pattern.length ? pattern.at(0) : patterns.get(pattern);
    if (item) patterns.set(array, item);
    return array;
  }
  if (pattern instanceof FormGroup || (!pattern && isPlain(value))) {
    const children = Object.entries((pattern as FormGroup | undefined)?.controls ?? {});
    const controls = children.map(([name, child]) => [name, controlLike(child, undefined)]);
    return new FormGroup(Object.fromEntries(controls), options);
  }
  return new FormControl(null, options);
}
