// The functions that fused code may call. A file gets copies of those that it uses, and so needs no import.
// The fuser reads their text from generated.ts: run `npm run generate` after changing one, or anything that it calls.
export {
  allowsPartial,
  checkGatherer,
  checkPair,
  checkRange,
  rejectArgument,
  toCount,
  toSkipped,
} from '../../src/runtime/arguments.ts';
export { checkObject, isTypedArray } from '../../src/runtime/shared.ts';
export { readSortKey, signOf } from '../../src/runtime/sorting.ts';
export { closeAndThrow } from '../../src/runtime/sync/reader.ts';
export * from './algorithms.ts';
export * from './readers.ts';
export * from './replay.ts';
export * from './sequences.ts';
