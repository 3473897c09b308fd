// Stands in for what the rules import from `node:fs` and `node:module`. A browser has no files.

export function existsSync(): boolean {
  return false;
}

export function statSync(): undefined {
  return undefined;
}

export function isBuiltin(specifier: string): boolean {
  return specifier.startsWith('node:');
}
