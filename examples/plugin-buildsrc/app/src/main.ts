import { formatPrice } from "../../lib/src/price.ts";

console.log(`<span class="price">${formatPrice(1999)}</span>`);
