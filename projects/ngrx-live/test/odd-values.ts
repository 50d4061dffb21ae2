/** Like the decimals of a library: it hides its state, and JSON shows it. */
export class Decimal {
  #text;

  constructor(text) {
    this.#text = text;
  }

  toJSON() {
    return this.#text;
  }
}

/** A value inside this many objects. */
export function nested(levels, value) {
  return Array.from({ length: levels }).reduce((inner) => ({ inner }), value) as never;
}
