/** A seeded source of choices (a 32-bit counter, hashed). */
export function createRandom(seed) {
  let counter = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    let x = (counter = (counter + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
    return ((x ^ (x >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (n) => Math.floor(next() * n);
  return { next, below, chance: (p) => next() < p, pick: (items) => items[below(items.length)] };
}
