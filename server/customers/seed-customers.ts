import type { Database } from '../database/database';
import { MAJORS } from '../offers/instruments';
import { SAMPLE_EPOCH } from '../sample/sample-epoch';
import { SeededRandom } from '../sample/seeded-random';

const ORDER_COUNT = 3000;
const MAX_MS_BETWEEN_ORDERS = 4 * 60 * 60 * 1000;

const MANAGERS = 'Amara Bruno Chloe Dev Elif Farid Greta Hana Ivan Juno Kofi Lucia'.split(' ');
const BRANDS = `Alderwick Bramblegate Cinderholm Dovermere Elmsworth Fennelby Glimmerton Hazelmoor
  Inkwater Juniperry Kestrelby Larkhollow Mossbridge Nettlefen Otterlane Pebbleford Quillhaven
  Rowanmere Saffronby Thistlewick`.split(/\s+/);
const TRADES =
  'Shipping Textiles Coffee Robotics Timber Optics Foods Ceramics Cycles Publishing'.split(' ');
const PLACES = [
  ['Amsterdam', 'Netherlands'],
  ['Auckland', 'New Zealand'],
  ['Chicago', 'United States'],
  ['Hamburg', 'Germany'],
  ['Kraków', 'Poland'],
  ['Lyon', 'France'],
  ['Manchester', 'United Kingdom'],
  ['Melbourne', 'Australia'],
  ['Montréal', 'Canada'],
  ['Nairobi', 'Kenya'],
  ['Osaka', 'Japan'],
  ['Pune', 'India'],
  ['São Paulo', 'Brazil'],
  ['Zürich', 'Switzerland'],
];

/** Fictional companies, their account managers and their orders. */
export function seedCustomers(db: Database): void {
  const random = new SeededRandom(470_047);

  const users = MANAGERS.map((name, index) => ({
    id: index + 1,
    name: `${name} Sample`,
    email: `${name.toLowerCase()}@example.com`,
  }));

  const names = BRANDS.flatMap((brand) => TRADES.map((trade) => `${brand} ${trade}`));
  const customers = random.shuffled(names).map((name, index) => {
    const [city, country] = random.pick(PLACES);
    return { id: index + 1, name, city, country, managerId: random.pick(users).id };
  });

  let placedAt = SAMPLE_EPOCH;
  const orders = Array.from({ length: ORDER_COUNT }, (_, index) => ({
    id: index + 1,
    customerId: random.pick(customers).id,
    instrument: random.pick(MAJORS),
    side: random.pick(['buy', 'sell']),
    amount: random.between(1, 200) * 5000,
    status: random.pick(['filled', 'filled', 'filled', 'open', 'cancelled']),
    placedAt: (placedAt += random.between(1, MAX_MS_BETWEEN_ORDERS)),
  }));

  db.insertAll('users', users);
  db.insertAll('customers', customers);
  db.insertAll('orders', orders);
}
