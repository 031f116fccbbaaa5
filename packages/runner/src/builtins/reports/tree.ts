export interface TreeShape<T> {
  label(item: T): string;
  children(item: T): readonly T[];
}

const DEEPEST_INDENT = 240;

/** An item that has been drawn before is marked `(*)`, and not opened again. */
export function drawTree<T>(roots: readonly T[], { label, children }: TreeShape<T>): string[] {
  const lines: string[] = [];
  const drawn = new Set<T>();
  const pending = roots.map((item) => ({ item, branch: "", indent: "" })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { item, branch, indent } = next;
    const below = children(item);
    const isRepeat = drawn.has(item) && below.length > 0;
    drawn.add(item);
    lines.push(`${branch}${label(item)}${isRepeat ? " (*)" : ""}`);
    for (const [fromEnd, child] of isRepeat ? [] : below.toReversed().entries()) {
      const deeper = indent.length < DEEPEST_INDENT ? indent + (fromEnd === 0 ? "    " : "│   ") : indent;
      pending.push({ item: child, branch: indent + (fromEnd === 0 ? "└── " : "├── "), indent: deeper });
    }
  }
  return lines;
}
