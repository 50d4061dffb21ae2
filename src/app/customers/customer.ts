export interface Customer {
  readonly id: number;
  readonly name: string;
  readonly city: string;
  readonly country: string;
  readonly managerId: number;
}
