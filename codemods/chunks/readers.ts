// The code that runs once for each chunk of a stream.
import { bindingOf, constantOf, mentionsOf } from '../../src/semantics/expressions.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { methodCalledOn, usesOfMember, type Value } from '../../src/semantics/uses.ts';
import {
  calleeName,
  isAssignment,
  isFunctionWithBody,
  isLoop,
  isRepeater,
  keyOf,
  loopVariableOf,
  methodCall,
} from '../../src/syntax/nodes.ts';
import { perObject } from '../../src/syntax/once.ts';
import { contains, ownerOf, parametersOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { isTestFile } from '../engine/test-files.ts';
import type { TextEdit } from '../../src/syntax/edits.ts';
import { labelled } from '../../src/syntax/jumps.ts';
import { insertBefore } from '../loops/faults/edits.ts';
import { ownFunctionAt, usesThroughCalls } from '../one-shot/resolve/own-functions.ts';

export interface ChunkReader {
  /** A `method` is called from other files, and only what it does can show that it is given chunks. */
  readonly kind: 'read' | 'for-await' | 'listener' | 'transform' | 'sink' | 'method';
  /** The loop or function that runs again for each chunk. */
  readonly repeated: ts.Node;
  /** The stream, or its reader. A transform does not know its input. */
  readonly source?: ts.Expression;
  /** The name that receives each chunk, if it does so directly. */
  readonly name?: ts.BindingName;
  readonly uses: readonly Value[];
}

/** A test's streams are its own, and it knows where they are cut. */
export const chunkReadersIn = perObject((context: RuleContext): ChunkReader[] =>
  isTestFile(context) ? [] : nodesIn(context.file).flatMap((node) => readerAt(node) ?? []),
);

function readerAt(node: ts.Node): ChunkReader | undefined {
  if (ts.isForOfStatement(node) && node.awaitModifier)
    return receiving(loopVariableOf(node), 'for-await', node, node.expression);
  if (isFunctionWithBody(node)) {
    const kind = streamMethodOf(node) ?? (isCalledFromOutside(node) ? 'method' : undefined);
    return kind && receiving(parametersOf(node)[0]?.name, kind, node);
  }

  const method = methodCall(node);
  const filling = ts.isCallExpression(node) && bufferReaderAt(node);
  if (filling || !method) return filling || undefined;
  const [event, handler] = method.args;
  if (method.name === 'read' && !event) {
    const repeated = repetitionAround(method.call, method.receiver);
    if (!repeated) return undefined;
    // A web stream's reader gives `{ done, value }`, and one of Node's streams the chunk itself.
    const values = usesOfMember(method.call, (key) => key === 'value');
    const uses = (values.length > 0 ? values : [method.call]).flatMap(usesThroughCalls);
    return { kind: 'read', repeated, source: method.receiver, uses };
  }
  if (!['on', 'addListener'].includes(method.name) || !handler || constantOf(event!)?.value !== 'data')
    return undefined;
  const listener = ownFunctionAt(handler);
  return listener && receiving(parametersOf(listener)[0]?.name, 'listener', listener, method.receiver);
}

/** `readSync(file, buffer, …)` or `file.read(buffer, …)` in a loop, which fills one buffer again and again. */
function bufferReaderAt(call: ts.CallExpression): ChunkReader | undefined {
  const name = calleeName(call);
  const [file, buffer] =
    name === 'read'
      ? [methodCall(call)?.receiver, ...call.arguments]
      : name === 'readSync'
        ? call.arguments
        : [];
  const repeated = file && buffer && repetitionAround(call, file);
  // Each read from a terminal gives what was typed, whole.
  if (!repeated || keyOf(file) === 'stdin') return undefined;
  const partOf = (read: ts.Expression): ts.Expression => {
    const method = methodCalledOn(read);
    return method && ['slice', 'subarray'].includes(method.name) ? method.call : read;
  };
  const reads = bindingOf(buffer)?.reads.filter((read) => contains(repeated, read) && read.pos >= call.end);
  return reads && { kind: 'read', repeated, uses: reads.map(partOf).flatMap(usesThroughCalls) };
}

function receiving(
  name: ts.BindingName | undefined,
  kind: ChunkReader['kind'],
  repeated: ts.Node,
  source?: ts.Expression,
): ChunkReader | undefined {
  return name && ts.isIdentifier(name)
    ? { kind, repeated, source, name, uses: usesThroughCalls(name) }
    : undefined;
}

/** The key of a method, or of the property that holds a function. */
function memberNameOf(node: ts.Node): string | undefined {
  return keyOf(ts.isPropertyAssignment(node.parent) ? node.parent : node);
}

/** The `transform` or `write` of a web stream or of one of Node's. */
function streamMethodOf(node: ts.Node): 'transform' | 'sink' | undefined {
  const owner = ts.isPropertyAssignment(node.parent) ? node.parent.parent : node.parent;
  const isOption = ts.isObjectLiteralExpression(owner) && ts.isNewExpression(owner.parent);
  const member = isAssignment(owner) ? owner.left : ts.isClassLike(owner) ? node : undefined;
  const name = member ? keyOf(member) : isOption && `_${memberNameOf(node)}`;
  return name === '_transform' ? 'transform' : name === '_write' ? 'sink' : undefined;
}

function isCalledFromOutside(node: ts.Node): boolean {
  return (
    ts.isMethodDeclaration(node) &&
    /\bthis\.[#\w$]+\s*\+/.test(node.getText()) &&
    mentionsOf(node).length === 0
  );
}

/** The loop around a `read()`, a stream's `pull`, or a function that calls itself to read on. */
function repetitionAround(read: ts.CallExpression, reader: ts.Expression): ts.Node | undefined {
  const around = ts.findAncestor(read, isRepeater);
  const opening = bindingOf(reader)?.value;
  const isOneReader = around && !(opening && contains(around, opening));
  if (isOneReader && (isLoop(around) || memberNameOf(around) === 'pull' || callsItself(around)))
    return around;
  // `reader.read().then(function next(result) { … reader.read().then(next) })`
  const then = methodCall(read.parent.parent);
  const callback = then?.name === 'then' ? then.args[0] : undefined;
  return callback && callsItself(callback) ? callback : undefined;
}

function callsItself(node: ts.Node): boolean {
  const name = ts.isVariableDeclaration(node.parent) ? node.parent.name : (node as ts.NamedDeclaration).name;
  return !!name && !!bindingOf(name)?.reads.some((read) => contains(node, read));
}

/** Declares state that lasts from one chunk to the next, and that no other stream shares; `undefined` if nowhere does. */
export function declareBefore(
  { style }: RuleContext,
  repeated: ts.Node,
  code: string,
): TextEdit[] | undefined {
  const statement = ts.findAncestor(repeated, ts.isStatement);
  if (!statement || ts.isBlock(statement) || ts.isClassLike(repeated.parent)) return undefined;
  // An arrow with no block lies between them, and may be called for many streams.
  if (ownerOf(ts, statement) !== ownerOf(ts, repeated)) return undefined;
  // A function that is declared may be called above its declaration, and one of the file for many streams.
  const isDeclared = ts.isFunctionDeclaration(repeated) || ts.isVariableDeclaration(repeated.parent);
  if (isDeclared && ts.isSourceFile(ownerOf(ts, repeated))) return undefined;
  const first = ts.isFunctionDeclaration(statement)
    ? (statement.parent as ts.Block).statements[0]!
    : statement;
  return insertBefore(labelled(ts, first), code, style.semicolon);
}
