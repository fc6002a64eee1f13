export const CASE_FILE = /\.(ya?ml|json)$/i;

interface Named {
  readonly name: string;
}

export function baseName(path: string): string {
  return path.replace(/^.*[\\/]/s, "");
}

export function stemOf(path: string): string {
  return baseName(path).replace(/\.[^.]*$/, "") || "case";
}

/** A typed name as that of a case file, or undefined if nothing was typed. */
export function caseNameOf(typed: string): string | undefined {
  const name = typed.trim().replace(/[\\/:*?"<>|]/g, "-");
  if (name === "") return undefined;
  return CASE_FILE.test(name) ? name : `${name}.yaml`;
}

/** A browser does not tell a file's folder, so a path falls back on the file that has its last part. */
export function findFile<File extends Named>(files: readonly File[], path: string): File | undefined {
  const plain = (name: string): string => baseName(name).normalize().toLowerCase();
  return files.find(({ name }) => name === path) ?? files.find(({ name }) => plain(name) === plain(path));
}

/** The files that some of the paths lead to. */
export function namedAmong<File extends Named>(files: readonly File[], paths: readonly string[]): File[] {
  return files.filter((file) => paths.some((path) => findFile(files, path) === file));
}

/** The paths that lead to none of the files. */
export function missingFrom(files: readonly Named[], paths: readonly string[]): string[] {
  return paths.filter((path) => !findFile(files, path));
}
