export {
  fromAsyncCursor,
  fromAsyncIterator,
  fromAsyncReads,
  fromCursor,
  fromIterator,
  fromReader,
  fromReads,
  toCursor,
} from './adapters.ts';
export { AsyncSeq } from './async-seq.ts';
export { AlreadyConsumedError } from './errors.ts';
export { Seq } from './seq.ts';
export type {
  AsyncCursor,
  AsyncGatherer,
  ChunkOptions,
  ConcurrencyOptions,
  Cursor,
  Gatherer,
  PeekableCursor,
  Protocol,
  SortKey,
} from './types.ts';
