/** An id made from a name, which none of `taken` has. People see only the name. */
export function idFor(name: string, otherwise: string, taken: readonly { id: string }[]): string {
  const words = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const stem = words?.join("-").slice(0, 40) ?? otherwise;
  const ids = new Set(taken.map(({ id }) => id));
  let id = stem;
  for (let number = 2; ids.has(id); number++) {
    id = `${stem}-${number}`;
  }

  return id;
}
