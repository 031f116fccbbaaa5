import { type Cents, format } from "@shop/money";

export interface Item {
  name: string;
  price: Cents;
  quantity: number;
}

export function total(items: readonly Item[]): string {
  return format(items.reduce((sum, { price, quantity }) => sum + price * quantity, 0));
}
