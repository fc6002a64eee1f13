const LONGEST_NAME = 60;

/** Gives each thing a name of its own that any file system takes, whatever text it had. */
export function withFileNames<Named extends { readonly name: string }>(things: readonly Named[]): Named[] {
  const taken = new Set<string>();
  return things.map((thing) => {
    const plain = thing.name.replace(/[µμ]/g, "u").normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "");
    const stem = (plain.match(/[a-z\d]+(\.\d+)?/g) ?? ["unnamed"]).join("-").slice(0, LONGEST_NAME);
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`;
    taken.add(name);
    return { ...thing, name };
  });
}
