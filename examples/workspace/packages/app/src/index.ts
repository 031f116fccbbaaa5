import { type Item, total } from "@shop/cart";

export function receipt(items: readonly Item[]): string {
  return [...items.map(({ name, quantity }) => `${quantity} x ${name}`), `Total: ${total(items)}`].join("\n");
}
