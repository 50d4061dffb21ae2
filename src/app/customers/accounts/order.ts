export interface Order {
  readonly id: number;
  readonly customerId: number;
  readonly instrument: string;
  readonly side: 'buy' | 'sell';
  readonly amount: number;
  readonly status: 'open' | 'filled' | 'cancelled';
  readonly placedAt: number;
}
