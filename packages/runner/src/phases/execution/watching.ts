import { useBehind } from "../../storage/history/facts.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import type { Watch } from "./options.ts";

/** Tells `--continuous` what a task has produced, and what its command was seen to use. */
export function watchRecord(watch: Watch, { products, seen }: TaskRecord): void {
  watch.produced(products.keys());
  seen.forEach(({ content }, file) => {
    const use = useBehind(content);
    if (use === "listed") watch.listing(file);
    else if (use) watch.watch(file);
  });
}
