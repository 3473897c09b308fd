// What happens to a traced value when a method is called on it, or it is passed to a function.
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { ownerOf, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { atCall, type TrackedAlias, mayRewind, outOfField, through, viewOf, viewThrough } from './alias.ts';
import { drainersOf } from '../sources/draining.ts';
import { bindingOf, constantOf, equalityOf } from '../../../src/semantics/expressions.ts';
import type { Facts, Use } from '../../../src/semantics/libraries/row.ts';
import { isView, useOf } from '../../../src/semantics/libraries/table.ts';
import { narrowingByCall } from './narrowing.ts';
import {
  ASYNC_ITERATOR,
  type Call,
  callOf,
  type FunctionWithBody,
  isAccess,
  isFunctionWithBody,
  ITERATOR,
  keyOf,
  methodCall,
} from '../../../src/syntax/nodes.ts';
import { ALL, PART, type Read } from './reads.ts';
import type { Resolver } from '../resolve/resolver.ts';
import type { Summary } from './summaries.ts';
import type { Trace } from './trace.ts';
import { declaredNames, namesOfType } from '../resolve/type-names.ts';

const TRAVERSALS: Partial<Record<Use, Omit<Read, 'at' | 'site'>>> = {
  drains: ALL,
  searches: PART,
  probes: { extent: 'probe', closes: true },
  listens: { ...ALL, listens: true },
};

/** Records what the table says that `whole`, a call or a member, does with `node`. */
function followUse(
  trace: Trace,
  use: Use | undefined,
  node: ts.Expression,
  whole: ts.Expression,
  alias: TrackedAlias,
  { type, direct }: { type?: string; direct?: boolean },
): void {
  const traversal = use && TRAVERSALS[use];
  if (traversal) trace.read(node, alias, traversal);
  else if (use === 'rewinds') trace.add(whole, { kind: 'replace' });
  else if (use === 'tests') trace.test(whole, false);
  else if (isView(use)) {
    const view = viewOf(alias, use === 'shortens', type);
    trace.follow(whole, use === 'borrows' ? { ...view, leavesOpen: true } : view, direct);
  }
}

export function followMember(
  trace: Trace,
  node: ts.Expression,
  access: ts.AccessExpression,
  alias: TrackedAlias,
): void {
  const { resolver, summaries } = trace;
  const name = keyOf(access) ?? '';
  const call = callOf(access);
  if (name === 'next' && !alias.field) followStep(trace, node, call, alias);
  if (alias.field === name) {
    if (isWritten(ts, access)) trace.replaceAt(access);
    else trace.follow(access, outOfField(alias));
  } else if (alias.field) {
    const method = call && (alias.shape ? resolver.methodOf(alias.shape, name) : resolver.calleeOf(call));
    if (method) apply(trace, call, method, summaries.of(method, 'this', alias), alias);
  } else if (alias.instance && isWritten(ts, access)) trace.replaceAt(access);
  else if (!call && (name === 'length' || name === 'size')) trace.test(access, false);
  else if (call && (name === ITERATOR || name === ASYNC_ITERATOR)) followOpening(trace, node, call, alias);
  else if (alias.type) {
    const { library } = resolver;
    const subject = call?.arguments[0] && constantOf(call.arguments[0])?.value;
    const facts = library.member(alias.type, `${name}(${subject})`) ?? library.member(alias.type, name);
    const type = library.givenBy(alias.type, name);
    const callback = name === 'then' && call?.arguments[0];
    // The table makes no difference between a response and the promise of one.
    if (callback && isFunctionWithBody(callback) && callback.parameters[0] && library.is(alias.type, 'body'))
      return trace.pattern(callback.parameters[0].name, alias);
    if (facts?.role === 'tells-if-spent') return trace.test(access, 'doubtful');
    // The `json` of a server's response takes an argument, and that of the platform's takes none.
    if (library.is(alias.type, 'body') && call?.arguments.length) return;
    if (call || isView(facts?.receiver))
      followUse(trace, facts?.receiver, node, call ?? access, alias, { type });
  } else if (call) followOwnMethod(trace, node, call, name, alias);
}

function followStep(trace: Trace, node: ts.Expression, call: Call | undefined, alias: TrackedAlias): void {
  trace.isStepped = true;
  if (call && alias.type && (alias.afterEarlyExit === 'closing' || alias.afterEarlyExit === 'resumable'))
    trace.read(node, alias, { extent: 'part', closes: false, steps: true });
}

function followOwnMethod(
  trace: Trace,
  node: ts.Expression,
  call: Call,
  name: string,
  alias: TrackedAlias,
): void {
  const { resolver, summaries } = trace;
  const { instance } = alias;
  const drainer = instance && drainersOf(resolver, instance).get(name);
  const method = instance && !drainer && name !== 'next' ? resolver.methodOf(instance, name) : undefined;
  const summary = method && summaries.of(method, 'this', alias);
  if (drainer?.asteriskToken) trace.follow(call, { ...viewOf(alias, false, 'Generator'), leavesOpen: true });
  else if (drainer) trace.read(node, alias, ALL);
  else if (summary?.opening.length && !summary.replaces)
    apply(trace, call, method!, { ...summary, conflicts: [] }, alias);
  else if (name !== 'next') {
    trace.add(call, { kind: 'replace' });
    // Whatever the method has put in or set back, the next traversal uses it up again.
    if (alias.instance) trace.add(call, { kind: 'create' });
  }
}

function followOpening(
  trace: Trace,
  node: ts.Expression,
  call: ts.CallExpression,
  alias: TrackedAlias,
): void {
  const { parent } = wrapped(ts, call);
  // `items[Symbol.iterator]() === items` is how careful code tells a one-shot value.
  if (equalityOf(parent) !== undefined) {
    return trace.add(parent, { kind: 'replace' });
  }
  const step = isAccess(parent) && keyOf(parent) === 'next' ? callOf(parent) : undefined;
  const isProbe = step && keyOf(step.parent) === 'done';
  trace.read(node, alias, { extent: isProbe ? 'probe' : 'part', closes: false });
}

export function followArgument(
  trace: Trace,
  node: ts.Expression,
  call: Call,
  alias: TrackedAlias,
  direct: boolean,
): void {
  const { resolver, summaries } = trace;
  const index = call.arguments!.indexOf(node);
  const facts = factsOfCall(trace, call);
  const use = useOf(facts, index);
  const { is, hasPayload } = resolver.library.type(alias.type ?? '');
  // A request with no body can be sent again.
  if (is === 'body' && use && !hasPayload) return;
  // A stream is often given as one of a call's options.
  const isStream = is === 'stream';
  const given = isStream ? outOfField(alias) : alias;
  if (use) return followUse(trace, use, node, call, given, { type: facts.gives, direct });
  if (call.arguments!.slice(0, index).some(ts.isSpreadElement)) return;
  const callee = resolver.calleeOf(call);
  const summary = callee && summaries.of(callee, index, alias);
  if (summary?.escapes && !summary.returns) trace.escape(node, alias);
  if (summary) apply(trace, call, callee, summary, alias, node);
  if (summary?.opening.length) return;
  if (isStream) return summary ? undefined : presumeRead(trace, node, call, alias);
  if (alias.field) return;

  const read = summary ? undefined : readBySignature(resolver, call, index);
  if (read) return trace.read(node, alias, read, call);
  const narrowing = narrowingByCall(resolver, call);
  if (narrowing !== undefined) trace.test(call, narrowing);
  else if (!summary && mayRewind(alias)) trace.add(call, { kind: 'replace' });
}

function factsOfCall({ resolver, summaries }: Trace, call: Call): Facts {
  const { library } = resolver;
  const method = methodCall(call);
  const facts = resolver.factsOf(call);
  if (!method || facts.argument) return facts;
  const ofSeq = library.member('Seq', method.name);
  if (ofSeq?.argument && summaries.isSeq(method.receiver)) return { ...ofSeq, gives: 'Seq' };
  const { argument, position } = library.method(method.name);
  return argument && !resolver.calleeOf(call) ? { argument, position } : {};
}

/** A function that is out of sight, is given a stream and is waited for, most likely reads it. */
function presumeRead(trace: Trace, node: ts.Expression, call: Call, alias: TrackedAlias): void {
  const { field } = alias;
  if (field && trace.resolver.library.member('option', field)?.role !== 'payload') return;
  // A request object, such as a command of the AWS SDK, carries the stream to the call that sends it.
  if (ts.isNewExpression(call)) return field ? trace.follow(call, { ...alias, shape: undefined }) : undefined;
  let whole: ts.Node = wrapped(ts, call);
  while (isAccess(whole.parent) && callOf(whole.parent)) whole = callOf(whole.parent)!;
  const { parent } = whole;
  if (ts.isAwaitExpression(parent) || ts.isReturnStatement(parent) || parent === ownerOf(ts, call))
    trace.read(node, outOfField(alias), { ...ALL, listens: true, presumed: !field }, call);
}

/** An `Iterable` is good for nothing but traversal. So a function with no body in sight reads it, unless its result may be lazy. */
function readBySignature(resolver: Resolver, call: Call, index: number): typeof PART | undefined {
  const { library } = resolver;
  return resolver.ask(call, (checker, twin) => {
    const signature = checker.getResolvedSignature(twin as Call);
    const parameter = signature?.parameters[index];
    const declaration = parameter?.valueDeclaration;
    if (!signature || !declaration || !ts.isParameter(declaration) || declaration.dotDotDotToken)
      return undefined;
    const asksForIterable = library.is(declaredNames(resolver, declaration)?.join() ?? '', 'iterable');
    if (!asksForIterable || checker.getTypePredicateOfSignature(signature)) return undefined;
    const result = checker.getAwaitedType(signature.getReturnType());
    if (!result) return undefined;
    const { NumberLike, StringLike, BooleanLike, BigIntLike, Void } = ts.TypeFlags;
    if (result.flags & (NumberLike | StringLike | BooleanLike | BigIntLike | Void)) return PART;
    const names = namesOfType(resolver, checker, result);
    // The result may hold only the first few elements.
    return names?.every((name) => library.isCollection(name)) ? PART : undefined;
  });
}

function apply(
  trace: Trace,
  call: Call,
  callee: FunctionWithBody,
  whole: Summary,
  alias: TrackedAlias,
  argument?: ts.Expression,
): void {
  const summary = trace.summaries.forCall(whole, call, callee);
  const swapsParameter = callee.parameters.some(({ name }) => bindingOf(name)?.isReassigned);
  // A parameter that gets another value leaves the caller's variable as it was.
  if (summary.replaces && (alias.field || (mayRewind(alias) && !swapsParameter))) {
    return trace.add(call, { kind: 'replace' });
  }
  // What one method does twice with a field that its class fills is found from there.
  const given = argument ?? (alias.shape ? alias.givenAs : call);
  for (const conflict of given ? summary.conflicts : []) trace.passed.push({ ...conflict, argument: given });
  if (callee.asteriskToken) {
    if (summary.opening.length === 0) return;
    return trace.follow(call, viewThrough(alias, summary.opening));
  }
  if (summary.opening.length > 0) {
    const lift = (read: Read): Read => through(alias, atCall(read, call));
    trace.add(call, { kind: 'read', opening: summary.opening.map(lift), lasting: summary.lasting.map(lift) });
  }
  // What is returned or kept after that may be a copy.
  if (summary.replaces && swapsParameter) return;
  const { shortened, leavesOpen } = alias;
  const view = { ...(shortened && { shortened }), ...(leavesOpen && { leavesOpen }) };
  if (summary.returns) trace.follow(call, { ...summary.returns, ...view });
  const [field] = summary.stored;
  if (field && ts.isNewExpression(call)) {
    const shape = trace.resolver.classAt(call.expression);
    trace.follow(call, { ...alias, field, shape, givenAs: argument });
  }
}
