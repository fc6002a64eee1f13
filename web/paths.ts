export function baseName(path: string): string {
  return path.replace(/^.*[\\/]/s, "");
}

export function stemOf(path: string): string {
  return baseName(path).replace(/\.[^.]*$/, "") || "case";
}

/** A browser does not tell a file's folder, so a path falls back on the file that has its last part. */
export function findFile<File extends { readonly name: string }>(
  files: readonly File[],
  path: string,
): File | undefined {
  const plain = (name: string): string => baseName(name).normalize().toLowerCase();
  return files.find(({ name }) => name === path) ?? files.find(({ name }) => plain(name) === plain(path));
}
