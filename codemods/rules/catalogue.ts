// Nothing here loads the compiler, so a run with no candidate file never pays for it.
import type { Protocol } from '../engine/environment.ts';
import type { RuleInfo } from '../engine/rule.ts';
import type { Facts } from '../../src/semantics/libraries/row.ts';
import { BUILT_IN, isView } from '../../src/semantics/libraries/table.ts';
import { PAGE_WORDS } from '../../src/semantics/libraries/utilities.ts';

export { withBuiltInProtocols } from '../engine/protocols.ts';

const checks = (text: string, protocols: readonly Protocol[]): boolean =>
  protocols.some(({ hasNext }) => text.includes(hasNext));
const takes = (text: string, protocols: readonly Protocol[]): boolean =>
  protocols.some(({ next }) => text.includes(`.${next}(`));

/** Something in the file makes a one-shot value, or names its type. */
const NAMES_ONE_SHOT =
  /\byield\b|function\s*\*|\.(?:values|keys|entries)\b(?!\([^\s)])|matchAll|[iI]terator|Generator|Seq\b|Cursor|\bfrom(?:Async)?Read|Stream|Readable|\.stream\b|fetch|\bResponse\b|\bRequest\b|\bstdin\b|\.collection\b/;
const NAMES_A_COLLECTION = /(?:Map|Set)\b|Headers|[fF]ormData|[sS]earchParams|\bURL\b/;
const LISTS_PROPERTIES = /\bObject\.(?:keys|values|entries)\b|\bfor\s*\([^;)]*\bin\b/;
/** Whatever comes from another file may be one-shot, and only that file shows it. */
const IMPORTS = /\bfrom\s*['"]|\b(?:require|import)\s*\(/;

function mayHoldOneShot(text: string): boolean {
  // A method with a loop may use up its object's state.
  const mayDrain = /\bthis\b/.test(text) && /\b(?:while|for)\s*\(/.test(text);
  return IMPORTS.test(text) || NAMES_ONE_SHOT.test(text) || mayDrain;
}

/** What programs call the place where they keep a page's token. */
export const TOKEN_NAME = /token|cursor|marker/i;

const READS_CHUNKS =
  /\bread(?:Sync)?\s*\(|\bfor\s+await\b|['"`]data['"`]|transform|write|\bthis\.[#\w$]+\s*\+/;

/** Whether some word of the text is a member of `type` with such facts in the table. */
function namesMember(text: string, test: (facts: Facts) => boolean, type = '*'): boolean {
  return [...new Set(text.match(/\w+/g))].some((word) => test(BUILT_IN.member(type, word) ?? {}));
}

const RULES = {
  'manual-cursor-loop': {
    summary: 'A hasNext()/next() loop that can be a for…of.',
    category: 'style',
    wants: checks,
  },
  'manual-iterator-loop': {
    summary: 'A loop over { done, value } results, or until null, that can be a for…of.',
    category: 'style',
    wants: (text) => /\.(?:next|read|getNext)\(/.test(text) && /\b(?:while|for)\s*\(/.test(text),
  },
  'misordered-iterate': {
    summary: 'An element is taken before the check, so the last one is lost.',
    category: 'bug',
    wants: (text, protocols) =>
      checks(text, protocols) ||
      PAGE_WORDS.test(text) ||
      (text.includes('.iterate') && text.includes('seqfuse')),
  },
  'unchecked-next': {
    summary: 'A cursor is read with no check that it has an element.',
    category: 'bug',
    wants: takes,
  },
  'unawaited-has-next': {
    summary: 'A check that returns a promise is used as a boolean.',
    category: 'bug',
    wants: checks,
  },
  'copy-before-seq': {
    summary: 'A cursor or iterator is copied into an array that is read only once.',
    category: 'style',
    onlySuggests: true,
    wants: (text, protocols) =>
      (checks(text, protocols) && text.includes('.push(')) ||
      (text.includes('seqfuse') && /\bSeq\b|\.\.\.|Array\.from|\.push\(/.test(text)),
  },
  'loop-to-seq': {
    summary: 'A loop that only collects, sums, counts, searches or groups can be a Seq chain.',
    category: 'style',
    offByDefault: true,
    wants: (text, protocols) => /\bfor\s*\([^;]*\bof\b/.test(text) || checks(text, protocols),
  },
  'one-shot-reuse': {
    summary: 'A one-shot value is traversed after it is spent.',
    category: 'bug',
    onlySuggests: true,
    wants: mayHoldOneShot,
  },
  'one-shot-as-iterable': {
    summary: 'A one-shot value is dressed as an Iterable, or passed where it is traversed twice.',
    category: 'bug',
    onlySuggests: true,
    wants: mayHoldOneShot,
  },
  'multiple-iteration': {
    summary: 'An Iterable parameter is traversed twice on some path.',
    category: 'bug',
    onlySuggests: true,
    // The parameter's type may be an imported alias.
    wants: (text) => text.includes('Iterable') || IMPORTS.test(text),
  },
  'iterator-as-iterable': {
    summary: 'A collection is its own iterator, and has no guard.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) =>
      /Symbol\.(?:asyncI|i)terator/.test(text) && /\bclass\b/.test(text) && /\bnext\b/.test(text),
  },
  'iterator-as-array': {
    summary: 'An iterator is used as if it were an array, or it or a Map as a plain object.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) => mayHoldOneShot(text) || (LISTS_PROPERTIES.test(text) && NAMES_A_COLLECTION.test(text)),
  },
  'one-shot-in-render': {
    summary: 'A one-shot value is handed to a UI framework, which reads it again.',
    category: 'bug',
    onlySuggests: true,
    wants: mayHoldOneShot,
  },
  'async-for-each': {
    summary: 'forEach drops the promises of an async callback.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) =>
      /\.(?:forEach|map)\s*\(\s*async\b|\.forEach\s*\(\s*[\w$.]+\s*\)/.test(text) ||
      (/\b(?:each|forEach|forOwn|forIn)/i.test(text) && /\basync\b/.test(text)),
  },
  'misdriven-cursor': {
    summary: 'A check is not called or not heeded, or is followed by two next() calls or by none.',
    category: 'bug',
    onlySuggests: true,
    wants: (text, protocols) => checks(text, protocols) || /\(\s*![\w$]+\.done\b/.test(text),
  },
  'misread-result': {
    summary: 'The value of a { done, value } result is used before done, or tested in its place.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) => /\.(?:next|read)\(\s*\)/.test(text) && /\bvalue\b/.test(text),
  },
  'unsupported-iterator-helper': {
    summary: 'An Iterator Helper is called, and the project supports a runtime that has none.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) =>
      /\bIterator\.(?:from|concat|zip)/.test(text) ||
      (/\.(?:map|filter|flatMap|take|drop|find|some|every|reduce|forEach|toArray|join|includes|chunks|windows)\(/.test(
        text,
      ) &&
        /\.(?:values|keys|entries)\(\s*\)|\.matchAll\(|\byield\b|Iterator\b|\bGenerator\b|Symbol\.iterator/.test(
          text,
        )),
  },
  'late-traversal': {
    summary: 'The program awaits something between opening readline and its loop, and loses lines.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) => /\bfor\s+await\b|createInterface|readLines|AsyncSeq/.test(text),
  },
  'split-character': {
    summary: 'Bytes are decoded chunk by chunk, which breaks a character that lies in two.',
    category: 'bug',
    offByDefault: true,
    onlySuggests: true,
    wants: (text) => READS_CHUNKS.test(text),
  },
  'split-line': {
    summary: 'Each chunk is split or parsed by itself, which breaks a line that lies in two.',
    category: 'bug',
    offByDefault: true,
    onlySuggests: true,
    wants: (text) => READS_CHUNKS.test(text) && /split|parse/.test(text),
  },
  'removal-while-iterating': {
    summary: 'An element is removed from a collection that is being walked, so the next is skipped.',
    category: 'bug',
    offByDefault: true,
    onlySuggests: true,
    wants: (text) =>
      /\b(?:for|forEach|each|map|filter)\b/.test(text) &&
      /splice|shift|delete|remove|appendChild|insertBefore/.test(text),
  },
  'unflushed-batch': {
    summary: 'A batch is sent only when it is full, so the last one is lost.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) =>
      /\b(?:for|while|forEach|on)\b/.test(text) && /\b(?:length|size)\s*(?:>|==)|%|\+\+|\+=/.test(text),
  },
  'unsent-page-token': {
    summary: 'A loop never sends its page token, or never clears it, and gets one page for ever.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) =>
      /\b(?:while|for)\b/.test(text) &&
      (namesMember(text, ({ page, role }) => page === 'token' || role === 'resumes') ||
        TOKEN_NAME.test(text)),
  },
  'unread-iterator': {
    summary: 'A generator is called, or a lazy chain is built, and nothing reads it.',
    category: 'bug',
    onlySuggests: true,
    wants: (text) =>
      /function\s*\*|\*\s*[#\w$]+\s*[(<]|\byield\b/.test(text) ||
      namesMember(text, ({ receiver }) => isView(receiver), 'Seq'),
  },
  'key-as-comparator': {
    summary: 'A sort is given a key function or a test, where it takes a comparator.',
    category: 'bug',
    offByDefault: true,
    onlySuggests: true,
    wants: (text) => /\b(?:sort|sorted|toSorted)\b/.test(text),
  },
  'unreleased-reader': {
    summary: "A generator or an iterator keeps a stream's reader when its consumer leaves.",
    category: 'bug',
    offByDefault: true,
    onlySuggests: true,
    wants: (text) => text.includes('getReader') && /yield|asyncIterator/.test(text),
  },
} satisfies Record<string, Omit<RuleInfo, 'name'>>;

export type RuleName = keyof typeof RULES;

export const catalogue: readonly RuleInfo[] = Object.entries(RULES).map(([name, info]) => ({
  name,
  ...info,
}));
