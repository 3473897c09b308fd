// Bytes that become text one chunk at a time.
import { bindingOf, constantOf, isAlike, valuesOf } from '../../src/semantics/expressions.ts';
import { freeName } from '../../src/semantics/file-facts.ts';
import { methodCalledOn, type Value } from '../../src/semantics/uses.ts';
import { isAccess, isBinary, isLoop, keyOf, methodCall } from '../../src/syntax/nodes.ts';
import { perObject } from '../../src/syntax/once.ts';
import { contains, ownerOf, spanOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { insertAt, suggest } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { quoted } from '../engine/style.ts';
import { removeDeclaration } from '../loops/edit/text.ts';
import type { Fault } from '../loops/faults/surroundings.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { usesThroughCalls } from '../one-shot/resolve/own-functions.ts';
import { declaredNames } from '../one-shot/resolve/type-names.ts';
import { appendedTo, collectedBy, isCutUp, isData, usesOfText } from './collected.ts';
import { type Decoding, decodingsIn } from './conversions.ts';
import { splitLines } from './lines.ts';
import { type ChunkReader, chunkReadersIn, declareBefore } from './readers.ts';
import { chunksOf, hasMethodCall } from './streams.ts';

const SINGLE_BYTE = /^(?:hex|base64|binary|latin|(?:us-)?ascii|iso-?8859|windows-?125|koi8)/i;
const CONSEQUENCE = 'so a character whose bytes lie in two chunks becomes `\uFFFD`.';

export const splitCharacters = perObject((context: RuleContext): Fault[] => {
  const faults = chunkReadersIn(context).flatMap((reader) => faultsOf(context, reader));
  // Several streams may share a helper.
  return [...new Map(faults.map((fault) => [fault.report.at, fault])).values()];
});

function faultsOf(context: RuleContext, reader: ChunkReader): Fault[] {
  const { kind, name, uses, repeated } = reader;
  const decodings = decodingsIn(context, reader);
  if (decodings.length === 0 && uses.flatMap(collectedBy).length === 0) return [];
  const chunks = chunksOf(context, reader);
  if (chunks !== 'bytes' && chunks !== 'unknown') return [];
  // Broken lines lose more, also of plain ASCII, and the usual remedy for them mends the characters too.
  if (splitLines(context).some((fault) => fault.reader === reader)) return [];

  const loop = isLoop(repeated) ? repeated : undefined;
  const collectedUses = (text: Value): Value[] => usesOfText(usesThroughCalls(text).flatMap(collectedBy));
  const risky = decodings.filter(
    ({ encoding }) => !SINGLE_BYTE.test(String(encoding && constantOf(encoding)?.value)),
  );
  const byDecoder = risky.flatMap(({ text, by }) => {
    if (!by || !isStateless(by, reader) || !usesThroughCalls(text).some(isData)) return [];
    if (kind === 'method' && !collectedUses(text).some(isCutUp)) return [];
    const fix = streamingDecoder(context, by, reader);
    return { loop, report: { at: text, message: decoderMessage(by, reader), fix } };
  });
  if (isOfFixedCommand(reader)) return byDecoder;

  // `toString()` shows that the chunks are bytes, but a sink or a method may be given whole strings as Buffers.
  const matters = kind === 'sink' || kind === 'method' ? isCutUp : isData;
  const isBytes = chunks === 'bytes' || isDeclaredBytes(context, reader);
  const converted = risky
    .filter(({ by, text }) => !by && (isBytes || kind === 'listener' || methodCall(text)))
    .map(({ text }) => text);
  const isRaw =
    isBytes &&
    !(name && bindingOf(name)?.isReassigned) &&
    !uses.some(({ parent }) => ts.isTypeOfExpression(parent));
  const at =
    [...converted, ...(isRaw ? uses : [])].find((text) => collectedUses(text).some(matters)) ??
    converted.find((text) => isBytes && collectedUses(text).some(isPrinted)) ??
    converted.find((text) => isBytes && matters === isData && usesThroughCalls(text).some(isQueued));
  if (!at) return byDecoder;
  const message = `Each chunk of bytes becomes text by itself, ${CONSEQUENCE} Let the stream decode, with \`setEncoding('utf8')\` or a \`TextDecoderStream\`, or join the bytes first.`;
  return [...byDecoder, { loop, report: { at, message, fix: setEncoding(context, reader, decodings) } }];
}

/** `console.log(text)`, with no label, is the program's output. */
function isPrinted({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && /^console\.log\([\w$]+\)$/.test(parent.getText());
}

/** Yielded, or put in a list or a parser, where it meets the text of the other chunks. */
function isQueued(use: Value): boolean {
  const { parent } = use;
  if (collectedBy(use).length > 0) return false;
  return ts.isYieldExpression(parent) || ['push', 'enqueue', 'feed'].includes(methodCall(parent)?.name ?? '');
}

/** The author of `spawn('node', ['--version'])` knows what it prints, which is mostly a little ASCII. */
function isOfFixedCommand({ source }: ChunkReader): boolean {
  const stream = source && unwrap(ts, source);
  const child =
    stream && isAccess(stream) && keyOf(stream) === 'stdout' ? bindingOf(stream.expression) : undefined;
  const start = child && (child.initializer ?? valuesOf(child)?.[0]);
  const words =
    start && ts.isCallExpression(start) ? start.arguments.find(ts.isArrayLiteralExpression) : undefined;
  return !!words && !words.elements.some(ts.isSpreadElement);
}

function isDeclaredBytes(context: RuleContext, { name, source }: ChunkReader): boolean {
  const { resolver } = analysisOf(context);
  const { type } = (name?.parent ?? {}) as { type?: ts.TypeNode };
  if (type) return /^Buffer\b[^|]*$/.test(type.getText());
  const stream = source && bindingOf(source);
  const types = stream?.kind === 'parameter' ? declaredNames(resolver, stream.declaration) : undefined;
  return !!types?.some((each) => resolver.library.member(each, 'setEncoding'));
}

type DecodeCall = NonNullable<Decoding['by']>;

/** Whether the decoder is made in the loop, or in the helper that decodes, and not kept in a field. */
function isMadeForEachChunk({ decoder, call }: DecodeCall, { repeated }: ChunkReader): boolean {
  const isKept = isBinary(decoder.parent, '=', '??=', '||=');
  return !isKept && contains(contains(repeated, call) ? repeated : ownerOf(ts, call), decoder);
}

function isStateless(by: DecodeCall, reader: ChunkReader): boolean {
  const [, options] = by.call.arguments;
  return (
    isMadeForEachChunk(by, reader) || !options || /^\{\s*(?:stream:\s*false\s*)?\}$/.test(options.getText())
  );
}

function decoderMessage(by: DecodeCall, reader: ChunkReader): string {
  return isMadeForEachChunk(by, reader)
    ? `Each chunk gets a new \`TextDecoder\`, ${CONSEQUENCE} Use one decoder for the stream, and pass \`{ stream: true }\`.`
    : `Each chunk is decoded by itself, ${CONSEQUENCE} Pass \`{ stream: true }\`.`;
}

function streamingDecoder(
  context: RuleContext,
  { decoder, call }: DecodeCall,
  reader: ChunkReader,
): FixOrRefusal {
  const { repeated } = reader;
  if (!contains(repeated, call)) return 'the function that decodes may serve several streams';
  const [chunk, options] = call.arguments;
  const edits = [{ start: chunk!.end, end: options?.end ?? chunk!.end, text: ', { stream: true }' }];
  const [home, user] = [ownerOf(ts, decoder), ownerOf(ts, repeated)];
  const isShared = home !== user && (ts.isSourceFile(home) || !contains(home, repeated));
  if (!isShared && !contains(repeated, decoder)) return suggest(...edits);

  // A decoder that streams has state, so one that other streams may use is no good either.
  if (decoder.arguments?.some((argument) => !constantOf(argument)))
    return 'the decoder has options that may change';
  const name = freeName(context.file, 'decoder');
  const declaration = declareBefore(context, repeated, `const ${name} = ${decoder.getText()}`);
  if (!declaration) return 'there is no place for a decoder that belongs to one stream';
  const receiver = (call.expression as ts.PropertyAccessExpression).expression;
  const old = bindingOf(receiver);
  const statement = old?.reads.length === 1 && !old.isExported ? old.declaration : undefined;
  const removal = statement && ts.isVariableDeclaration(statement) ? [removeDeclaration(statement)] : [];
  return suggest(...declaration, ...removal, { ...spanOf(receiver), text: name }, ...edits);
}

/** Only Node's streams have `setEncoding`, and it changes what every reader of the stream gets. */
function setEncoding(
  context: RuleContext,
  reader: ChunkReader,
  decodings: readonly Decoding[],
): FixOrRefusal {
  const { kind, source, name, uses } = reader;
  const stream = source && unwrap(ts, source);
  const isNodes =
    kind === 'listener' || (kind === 'for-await' && /^std|^req/.test(keyOf(stream!) ?? stream!.getText()));
  if (!stream || !isNodes || !ts.isLeftHandSideExpression(source))
    return "the stream may not be one of Node's";
  if (!uses.every((use) => contains(reader.repeated, use)))
    return 'another function is given the chunks as bytes';
  const isUtf8 = ({ by, encoding }: Decoding): boolean =>
    !by && (!encoding || /^.utf-?8.$/i.test(encoding.getText()));
  const isText = (use: Value): boolean =>
    !!appendedTo(use) || methodCalledOn(use)?.name === 'toString' || /^String\(/.test(use.parent.getText());
  const readers = chunkReadersIn(context).filter((each) => each.source && isAlike(each.source, stream));
  const isPiped = hasMethodCall(stream, 'pipe');
  if (!uses.every(isText) || !decodings.every(isUtf8) || readers.length > 1 || isPiped)
    return 'other code needs the chunks as bytes';

  const { type } = name!.parent as ts.ParameterDeclaration;
  const dot = ts.isPropertyAccessExpression(source.parent) && source.parent.questionDotToken ? '?.' : '.';
  return suggest(
    insertAt(source.end, `${dot}setEncoding(${quoted('utf8', context.style)})`),
    ...(type ? [{ ...spanOf(type), text: 'string' }] : []),
    ...uses.flatMap((use) => {
      const call = methodCalledOn(use)?.call;
      return call ? { start: use.end, end: call.end, text: '' } : [];
    }),
  );
}
