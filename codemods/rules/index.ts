import type { Rule } from '../engine/rule.ts';
import { asyncForEach } from './async-for-each.ts';
import { copyBeforeSeq } from './copy-before-seq.ts';
import { iteratorAsArray } from './iterator-as-array.ts';
import { iteratorAsIterable } from './iterator-as-iterable.ts';
import { keyAsComparator } from './key-as-comparator.ts';
import { lateTraversal } from './late-traversal.ts';
import { loopToSeq } from './loop-to-seq.ts';
import { manualCursorLoop } from './manual-cursor-loop.ts';
import { manualIteratorLoop } from './manual-iterator-loop.ts';
import { misdrivenCursor } from './misdriven-cursor.ts';
import { misorderedIterate } from './misordered-iterate.ts';
import { misreadResult } from './misread-result.ts';
import { multipleIteration } from './multiple-iteration.ts';
import { oneShotAsIterable } from './one-shot-as-iterable.ts';
import { oneShotInRender } from './one-shot-in-render.ts';
import { oneShotReuse } from './one-shot-reuse.ts';
import { removalWhileIterating } from './removal-while-iterating.ts';
import { splitCharacter } from './split-character.ts';
import { splitLine } from './split-line.ts';
import { unawaitedHasNext } from './unawaited-has-next.ts';
import { uncheckedNext } from './unchecked-next.ts';
import { unflushedBatch } from './unflushed-batch.ts';
import { unreadIterator } from './unread-iterator.ts';
import { unreleasedReader } from './unreleased-reader.ts';
import { unsentPageToken } from './unsent-page-token.ts';
import { unsupportedIteratorHelper } from './unsupported-iterator-helper.ts';

/** In the order of the catalogue. */
export const rules: readonly Rule[] = [
  manualCursorLoop,
  manualIteratorLoop,
  misorderedIterate,
  uncheckedNext,
  unawaitedHasNext,
  copyBeforeSeq,
  loopToSeq,
  oneShotReuse,
  oneShotAsIterable,
  multipleIteration,
  iteratorAsIterable,
  iteratorAsArray,
  oneShotInRender,
  asyncForEach,
  misdrivenCursor,
  misreadResult,
  unsupportedIteratorHelper,
  lateTraversal,
  splitCharacter,
  splitLine,
  removalWhileIterating,
  unflushedBatch,
  unsentPageToken,
  unreadIterator,
  keyAsComparator,
  unreleasedReader,
];
