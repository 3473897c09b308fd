// Chunks that are taken to end where a line or a record ends.
import { conditionsOf } from '../../src/semantics/conditions.ts';
import { bindingOf, constantOf } from '../../src/semantics/expressions.ts';
import { freeName } from '../../src/semantics/file-facts.ts';
import { methodCalledOn, usesOf, type Value } from '../../src/semantics/uses.ts';
import { isAssignment, isBinary, isLoop, loopVariableOf, methodCall } from '../../src/syntax/nodes.ts';
import { perObject } from '../../src/syntax/once.ts';
import { contains, ownerOf, parametersOf, spanOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { suggest, surround } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { quoted } from '../engine/style.ts';
import { lineBreakAt } from '../loops/edit/text.ts';
import { insertAfter, insertBefore } from '../loops/faults/edits.ts';
import type { Fault } from '../loops/faults/surroundings.ts';
import { ownFunctionAt } from '../one-shot/resolve/own-functions.ts';
import { appendedTo, isCutUp, readsOf, SAME_TEXT, usesOfText } from './collected.ts';
import { decodingsIn } from './conversions.ts';
import { type ChunkReader, chunkReadersIn, declareBefore } from './readers.ts';
import { chunksOf } from './streams.ts';

const TAKES_A_LINE = /^(?:push|enqueue|emit)$|parse|decode/i;
const SEPARATOR = /\\[nr]|\\x1e|\n|data:/;

const SPLITS =
  'Each chunk is split by itself, but a chunk can end anywhere, so a line that lies in two chunks comes out as two broken ones. Keep the last piece for the next chunk, or use `AsyncSeq.from(stream).lines()`.';
const PARSES =
  'Each chunk is parsed by itself, but a chunk can hold part of a record, or several, and `JSON.parse` then throws. Collect the text until a record is whole; `AsyncSeq.from(stream).lines()` does so for lines.';
const PARSES_BUFFER =
  'Chunks are collected until they parse, but one chunk can hold the end of a record and the start of the next, and the text then never parses. Split it into records first; `AsyncSeq.from(stream).lines()` does so for lines.';

export const splitLines = perObject((context: RuleContext): (Fault & { reader: ChunkReader })[] =>
  chunkReadersIn(context).flatMap((reader) => {
    // Some emitters, such as Tauri's commands, give whole lines.
    if (reader.kind === 'method' || reader.name?.getText() === 'line') return [];
    const decoded = decodingsIn(context, reader);
    const trace = new TextTrace(reader.repeated);
    for (const { text } of decoded) trace.follow(text, 'chunk');
    // Anything has a `toString`, also the events that some function of the project makes of a stream.
    const mayBeEvents =
      reader.kind === 'for-await' && ts.isCallExpression(reader.source!) && !decoded.some(({ by }) => by);
    const isConverted = !mayBeEvents && (trace.split !== undefined || trace.parsedWhole !== undefined);
    for (const use of reader.uses) trace.visit(use, 'chunk');
    const at = trace.split && trace.takesLines ? trace.split : (trace.parsedWhole ?? trace.parsedBuffer);
    if (!at || trace.carriesOver) return [];

    // A chunk that also goes to a real parser is only tried, in case it is a whole reply.
    const isParsedProperly = (use: Value): boolean => methodCall(use.parent)?.name === 'feed' || isCutUp(use);
    const texts = [...decoded.map(({ text }) => text), ...reader.uses];
    if (at === trace.parsedWhole && usesOfText(texts).some(isParsedProperly)) return [];

    // A whole chunk is a fair record in a stream of messages, so that needs a stream that is known to be raw.
    const chunks = chunksOf(context, reader);
    const isRaw = chunks === 'bytes' || chunks === 'text';
    const seemsRaw = chunks === 'unknown' && isConverted && (at === trace.split || reader.kind === 'read');
    if (!isRaw && !seemsRaw) return [];

    const report =
      at === trace.split
        ? { at, message: SPLITS, fix: carryOver(context, reader, trace) }
        : {
            at,
            message: at === trace.parsedBuffer ? PARSES_BUFFER : PARSES,
            fix: 'only the protocol says where a record ends',
          };
    return { report, reader, loop: isLoop(reader.repeated) ? reader.repeated : undefined };
  }),
);

/** The text of a whole chunk, the array that it is split into, or one of that array's pieces. */
type TextPart = 'chunk' | 'pieces' | 'piece';

/** What becomes of a chunk's text, through the file's own variables and functions. */
class TextTrace {
  split: ts.CallExpression | undefined;
  parsedWhole: ts.CallExpression | undefined;
  /** Chunks are collected until they parse, and then the next record is. */
  parsedBuffer: ts.Node | undefined;
  /** A piece is parsed or handed on as a line. */
  takesLines = false;
  /** The pieces are tested as the lines of server-sent events, each of which ends with a line break. */
  readsEvents = false;
  /** The chunk loses characters, perhaps its last line break, before the split. */
  isTrimmed = false;
  carriesOver = false;
  private readonly followed = new Set<Value>();
  /** What to do with the results of each function that the text has entered. */
  private readonly callers = new Map<ts.Node, (stage: TextPart) => void>();

  constructor(private readonly repeated: ts.Node) {}

  follow(value: Value | undefined, stage: TextPart): void {
    if (!value || this.followed.has(value)) return;
    this.followed.add(value);
    for (const use of usesOf(value)) this.visit(use, stage);
  }

  visit(use: Value, stage: TextPart): void {
    const { parent } = use;
    const method = methodCalledOn(use);
    if (method && stage === 'pieces') this.visitArrayMethod(method.call, method.name);
    else if (method) this.visitStringMethod(method.call, method.name, stage);
    else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
      this.callers.get(ownerOf(ts, use))?.(stage);
    else if (ts.isCallExpression(parent)) this.visitArgument(parent, use, stage);
    else if (stage === 'pieces') this.visitArray(use);
    else if (stage === 'piece') {
      this.takesLines ||= ts.isYieldExpression(parent);
      this.carriesOver ||= isAssignment(parent) || isJoinedToMore(use);
    } else this.visitBuffer(appendedTo(use));
  }

  /** A buffer that is only ever parsed whole and emptied must end where a record does. */
  private visitBuffer(buffer: ts.Expression | undefined): void {
    const isInReader = (node: ts.Node): boolean => contains(this.repeated, node);
    const writes = (buffer && bindingOf(buffer)?.writes.map(({ node }) => node)) ?? [];
    const [reset, another] = writes.filter((write) => write !== buffer && isInReader(write));
    if (!reset || another || !isAssignment(reset.parent) || constantOf(reset.parent.right)?.value !== '')
      return;
    const reads = readsOf(buffer!).filter(isInReader);
    const isParsed = (read: ts.Node): boolean => /^JSON\.parse\(/.test(read.parent.getText());
    if (reads.length === 1 && isParsed(reads[0]!)) this.parsedBuffer ??= reads[0]!.parent;
  }

  private visitStringMethod(call: ts.CallExpression, name: string, stage: TextPart): void {
    const [argument] = call.arguments;
    if (SAME_TEXT.test(name)) {
      this.isTrimmed ||= stage === 'chunk' && name !== 'toString';
      this.follow(call, stage);
    } else if (name === 'split' && argument) {
      if (stage === 'chunk' && !SEPARATOR.test((bindingOf(argument)?.value ?? argument).getText())) return;
      if (stage === 'chunk') this.split ??= call;
      this.follow(call, 'pieces');
    } else if (name === 'endsWith' && stage === 'chunk') this.carriesOver = true;
    else if (name === 'startsWith' && stage === 'piece' && argument?.getText().includes('data:'))
      this.takesLines = this.readsEvents = true;
  }

  private visitArrayMethod(call: ts.CallExpression, name: string): void {
    const [callback] = call.arguments;
    // Whoever singles out an end of the array knows that it is special.
    this.carriesOver ||= ['pop', 'shift', 'at', 'slice', 'splice'].includes(name);
    if (callback && name === 'map')
      this.callers.set(callback, (stage) => stage === 'piece' && this.follow(call, 'pieces'));
    if (callback?.getText() === 'JSON.parse') this.takesLines = true;
    if (name === 'filter') this.follow(call, 'pieces');
    if (callback) this.enter(callback, name === 'reduce' ? 1 : 0, 'piece');
  }

  private visitArray(use: Value): void {
    const { parent } = use;
    if (ts.isForOfStatement(parent)) this.follow(loopVariableOf(parent), 'piece');
    else if (ts.isElementAccessExpression(parent)) {
      this.carriesOver ||= !ts.isIdentifier(parent.argumentExpression);
      this.follow(parent, 'piece');
    } else if (ts.isYieldExpression(parent) || methodCall(parent.parent)?.name === 'push')
      this.takesLines = true;
  }

  private visitArgument(call: ts.CallExpression, use: Value, stage: TextPart): void {
    const callee = methodCall(call)?.name ?? call.expression.getText();
    const isHandler = /^(?:on|handle|process)[A-Z]/.test(callee) && !ownFunctionAt(call.expression);
    if (stage === 'piece' && (isHandler || TAKES_A_LINE.test(callee))) this.takesLines = true;
    else if (stage === 'chunk' && call.expression.getText() === 'JSON.parse') this.parsedWhole ??= call;
    else this.enter(call.expression, call.arguments.indexOf(use as ts.Expression), stage, call);
  }

  /** Goes into a function of this file, and comes back to `call` with what it returns. */
  private enter(callee: ts.Expression, index: number, stage: TextPart, call?: ts.CallExpression): void {
    const target = ownFunctionAt(callee);
    if (!target) return;
    if (call) this.callers.set(target, (result) => this.follow(call, result));
    this.follow(parametersOf(target)[index]?.name, stage);
  }
}

/** Joined to other text that varies, as a piece that was carried over is. A label in a message does not count. */
function isJoinedToMore({ parent }: ts.Node): boolean {
  if (ts.isTemplateSpan(parent))
    return parent.parent.head.text === '' && parent.parent.templateSpans.length > 1;
  return isBinary(parent, '+', '+=') && !constantOf(parent.left) && !constantOf(parent.right);
}

function carryOver(context: RuleContext, { repeated }: ChunkReader, trace: TextTrace): FixOrRefusal {
  const split = trace.split!;
  const { expression: text } = split.expression as ts.PropertyAccessExpression;
  if (!trace.readsEvents) return 'a last line with no line break would need code after the loop';
  const statement = ts.findAncestor(split, ts.isStatement)!;
  const isInPlace = contains(repeated, statement) && ownerOf(ts, split) === ownerOf(ts, statement);
  if (trace.isTrimmed || !isInPlace || ts.isOptionalChain(split) || conditionsOf(split, statement).length > 0)
    return 'the text is changed or handed on before it is split';
  const rest = freeName(context.file, 'unfinished');
  const { semicolon } = context.style;
  const empty = quoted('', context.style);
  const declaration = declareBefore(context, repeated, `let ${rest} = ${empty}`);
  if (!declaration) return 'there is no place for text that belongs to one stream';

  const holder = split.parent;
  const isNamed =
    ts.isVariableDeclaration(holder) && ts.isIdentifier(holder.name) && ts.isVariableStatement(statement);
  const lines = isNamed ? holder.name.getText() : freeName(context.file, 'completeLines');
  const keep = `${rest} = ${lines}.pop() ?? ${empty}`;
  const joinedSplit = `(${rest} + ${text.getText()})${split.getText().slice(text.end - split.getStart())}`;
  if (isNamed)
    return suggest(
      ...declaration,
      ...surround(text, `(${rest} + `, ')'),
      ...insertAfter(statement, keep, semicolon),
    );
  const code = `const ${lines} = ${joinedSplit}${semicolon}${lineBreakAt(context.file.text, statement.getStart())}${keep}`;
  return suggest(...declaration, ...insertBefore(statement, code, semicolon), {
    ...spanOf(split),
    text: lines,
  });
}
