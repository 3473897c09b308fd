export const PACKAGE_NAME = 'seqfuse';

/** The packages that export `Seq` and the adapters. A project that lists both imports from the first. */
export const SEQFUSE_PACKAGES: readonly string[] = ['seqfuse-runtime', PACKAGE_NAME];

/** The base name of the file that `migrate` writes, by which the fuser knows it. */
export const ADAPTER_FILE = 'seqfuse-adapters';

export const ADAPTER_NAMES = [
  'fromCursor',
  'fromAsyncCursor',
  'fromIterator',
  'fromAsyncIterator',
  'fromReader',
  'fromReads',
  'fromAsyncReads',
] as const;
export type AdapterName = (typeof ADAPTER_NAMES)[number];

export function isAdapterFile(specifier: string): boolean {
  return new RegExp(`(^|[/\\\\])${ADAPTER_FILE}(\\.[cm]?[jt]s)?$`).test(specifier);
}

export function isSeqfusePackage(specifier: string): boolean {
  return SEQFUSE_PACKAGES.includes(specifier);
}

/** Either package, or an adapter file. */
export function isSeqfuseModule(specifier: string): boolean {
  return isSeqfusePackage(specifier) || isAdapterFile(specifier);
}
