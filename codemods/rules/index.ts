import { splitCharacters } from '../chunks/decoding.ts';
import { splitLines } from '../chunks/lines.ts';
import type { Rule, RuleContext } from '../engine/rule.ts';
import { misdrivenCursors } from '../loops/faults/misdriven.ts';
import { misreadResults } from '../loops/faults/misread.ts';
import type { Fault } from '../loops/faults/surroundings.ts';
import { manualLoops } from './manual-loops.ts';
import { asyncForEach } from './async-for-each.ts';
import { catalogue, type RuleName } from './catalogue.ts';
import { copyBeforeSeq } from './copy-before-seq.ts';
import { iteratorAsArray } from './iterator-as-array.ts';
import { iteratorAsIterable } from './iterator-as-iterable.ts';
import { keyAsComparator } from './key-as-comparator.ts';
import { lateTraversal } from './late-traversal.ts';
import { loopToSeq } from './loop-to-seq.ts';
import { misorderedIterate } from './misordered-iterate.ts';
import { multipleIteration } from './multiple-iteration.ts';
import { oneShotAsIterable } from './one-shot-as-iterable.ts';
import { oneShotInRender } from './one-shot-in-render.ts';
import { oneShotReuse } from './one-shot-reuse.ts';
import { removalWhileIterating } from './removal-while-iterating.ts';
import { unawaitedHasNext } from './unawaited-has-next.ts';
import { uncheckedNext } from './unchecked-next.ts';
import { unflushedBatch } from './unflushed-batch.ts';
import { unreadIterator } from './unread-iterator.ts';
import { unreleasedReader } from './unreleased-reader.ts';
import { unsentPageToken } from './unsent-page-token.ts';
import { unsupportedIteratorHelper } from './unsupported-iterator-helper.ts';

function reporting(find: (context: RuleContext) => readonly Fault[]): Rule['run'] {
  return (context) => find(context).forEach(({ report }) => context.report(report));
}

const RUNS: Record<RuleName, Rule['run']> = {
  'manual-cursor-loop': (context) => manualLoops(context).cursors.forEach(context.report),
  'manual-iterator-loop': (context) => manualLoops(context).iterators.forEach(context.report),
  'misordered-iterate': misorderedIterate,
  'unchecked-next': uncheckedNext,
  'unawaited-has-next': unawaitedHasNext,
  'copy-before-seq': copyBeforeSeq,
  'loop-to-seq': loopToSeq,
  'one-shot-reuse': oneShotReuse,
  'one-shot-as-iterable': oneShotAsIterable,
  'multiple-iteration': multipleIteration,
  'iterator-as-iterable': iteratorAsIterable,
  'iterator-as-array': iteratorAsArray,
  'one-shot-in-render': oneShotInRender,
  'async-for-each': asyncForEach,
  'misdriven-cursor': reporting(misdrivenCursors),
  'misread-result': reporting(misreadResults),
  'unsupported-iterator-helper': unsupportedIteratorHelper,
  'late-traversal': lateTraversal,
  'split-character': reporting(splitCharacters),
  'split-line': reporting(splitLines),
  'removal-while-iterating': removalWhileIterating,
  'unflushed-batch': unflushedBatch,
  'unsent-page-token': unsentPageToken,
  'unread-iterator': unreadIterator,
  'key-as-comparator': keyAsComparator,
  'unreleased-reader': unreleasedReader,
};

/** In the order of the catalogue. */
export const rules: readonly Rule[] = catalogue.map((info) => ({
  ...info,
  run: RUNS[info.name as RuleName],
}));
