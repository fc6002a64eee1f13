type Tree = Record<string, unknown>;

/** Puts a value at a path, making objects on the way. Names are any text, even "__proto__". */
export function place(tree: object, path: readonly string[], value: unknown): void {
  let node = tree as Tree;
  path.forEach((key, depth) => {
    const last = depth === path.length - 1;
    if (last || !Object.hasOwn(node, key)) {
      Object.defineProperty(node, key, {
        value: last ? value : {},
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    node = node[key] as Tree;
  });
}
