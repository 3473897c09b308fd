// The text into which chunks are collected, and what the program does with it.
import { isTested } from '../../src/semantics/conditions.ts';
import { bindingOf, isAlike, mentions } from '../../src/semantics/expressions.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { isConcatenation, membersReadBy, methodCalledOn, type Value } from '../../src/semantics/uses.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import {
  calleeName,
  isAccess,
  isAssignment,
  isBinary,
  isThis,
  keyOf,
  methodCall,
} from '../../src/syntax/nodes.ts';
import { ts } from '../../src/syntax/typescript.js';
import { usesThroughCalls } from '../one-shot/resolve/own-functions.ts';
import { isLogging } from '../one-shot/uses/work.ts';

/** These give the text that they are called on, or a part of it. */
export const SAME_TEXT = /^(?:toString|trim\w*|replace(?:All)?|slice|substring|substr)$/;

const SEARCHES =
  /^(?:includes|(?:starts|ends)With|(?:lastI|i)ndexOf|match|test|exec|has|get|byteLength|parse(?:Int|Float)|Number)$/;
/** Sizes, identifiers, encoded data and errors. */
const ASCII_MEMBER = /(?:^length|id|version|token|key|url|code|status|hash|base64|error)$/i;

/** The `text` of `text += use` or `text = text + use`, also with a template. */
export function appendedTo(use: ts.Node): ts.Expression | undefined {
  const sum = ts.isTemplateSpan(use.parent) ? use.parent.parent : use.parent;
  if (!isConcatenation(sum) || ts.isCallExpression(sum)) return undefined;
  if (isBinary(sum, '+=')) return sum.left;
  return isAssignment(sum.parent) && mentions(sum, sum.parent.left) ? sum.parent.left : undefined;
}

/** Where the text of this use has joined that of other chunks. */
export function collectedBy(use: Value): Value[] {
  const { parent } = use;
  if (appendedTo(use)) return [use];
  // `rest + use`, where `rest` was kept from the chunk before.
  if (ts.isBinaryExpression(parent) && isConcatenation(parent) && parent.right === use)
    return bindingOf(parent.left)?.isReassigned || isField(parent.left) ? [parent] : [];
  const list = methodCall(parent)?.name === 'push' ? methodCall(parent)!.receiver : undefined;
  const reads = list ? readsOf(list) : [];
  // A list that may also be joined as bytes is only joined as text if it holds strings.
  if (reads.some((read) => methodCall(read.parent)?.name === 'concat')) return [];
  return reads.flatMap((read) => (methodCalledOn(read)?.name === 'join' ? methodCalledOn(read)!.call : []));
}

function isField(node: ts.Node): boolean {
  return isAccess(node) && isThis(node.expression);
}

export function readsOf(place: ts.Expression): ts.Expression[] {
  const isRead = (each: ts.Expression): boolean => isAlike(each, place) && !isWritten(ts, each);
  return bindingOf(place)?.reads ?? nodesIn(place.getSourceFile()).filter(isAccess).filter(isRead);
}

/** The uses of a text, of its parts, of longer texts that hold it, and of the members of its JSON. */
export function usesOfText(texts: readonly Value[]): Value[] {
  const holders = new Set(texts);
  const uses: Value[] = [];
  for (const holder of holders)
    for (const use of usesThroughCalls(holder)) {
      const next = holdersAfter(use);
      if (next) for (const each of next) holders.add(each);
      else uses.push(use);
    }
  return uses;
}

function holdersAfter(use: Value): Value[] | undefined {
  const { parent } = use;
  const target = appendedTo(use) ?? (isAssignment(parent) ? parent.left : undefined);
  if (target) return isReadElsewhere(target) ? undefined : readsOf(target);
  const method = methodCalledOn(use);
  if (method) return SAME_TEXT.test(method.name) ? [method.call] : undefined;
  if (ts.isObjectBindingPattern(use) || isAccess(parent))
    return membersReadBy(use, (key) => !ASCII_MEMBER.test(key));
  const sum = ts.isTemplateSpan(parent) ? parent.parent : parent;
  const isParsed = ts.isCallExpression(sum) && sum.expression.getText() === 'JSON.parse';
  return isParsed || isConcatenation(sum) ? [sum as ts.Expression] : undefined;
}

/** Other files may do anything with an export, and a member that this file never reads is meant for them. */
function isReadElsewhere(place: ts.Expression): boolean {
  return bindingOf(place)?.isExported ?? readsOf(place).length === 0;
}

/** Whether a broken character would matter here. In a log, an error, a search or a number, it would not. */
export function isData(use: Value): boolean {
  const { parent } = use;
  if (ts.isExpression(use) && isTested(use)) return false;
  if (ts.isTypeOfExpression(parent) || isBinary(parent, '===', '!==', '==', '!=', 'in')) return false;
  const call = methodCalledOn(use)?.call ?? parent;
  if (ts.isCallExpression(call) && SEARCHES.test(calleeName(call))) return false;
  const isMessage = (node: ts.Node): boolean | 'quit' => {
    if (ts.isThrowStatement(node)) return true;
    if (ts.isStatement(node) || ts.isFunctionLike(node)) return 'quit';
    // What a command printed, side by side with its errors, is a report of how it went.
    if (ts.isObjectLiteralExpression(node)) return node.properties.some((each) => keyOf(each) === 'stderr');
    if (!ts.isCallOrNewExpression(node)) return false;
    // Express's `next` takes an error.
    if (node.expression.getText() === 'next') return true;
    return /Error$|^reject/.test(calleeName(node)) || (ts.isCallExpression(node) && isLogging(node));
  };
  return !ts.findAncestor(parent, isMessage);
}

/** Whoever cuts records out of collected text expects the chunks to end anywhere. */
export function isCutUp(use: Value): boolean {
  return ['split', 'indexOf', 'lastIndexOf'].includes(methodCalledOn(use)?.name ?? '');
}
