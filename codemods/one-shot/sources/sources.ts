// Which values are one-shot. The search runs backward, from an expression to what made its value.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isBodyRead } from '../trace/candidates.ts';
import { drainersOf } from './draining.ts';
import { isEndless, isEndlessSeq } from './endless.ts';
import type { Facts } from '../../../src/semantics/libraries/row.ts';
import { isView } from '../../../src/semantics/libraries/table.ts';
import {
  ASYNC_ITERATOR,
  type Call,
  isAccess,
  isAsync,
  isFunctionWithBody,
  isThis,
  ITERATOR,
  keyOf,
  methodCall,
  returnedBy,
  type FunctionWithBody,
  valuesIn,
} from '../../../src/syntax/nodes.ts';
import { AN_ITERATOR, isResource, mildestOf, type OneShot, oneShotOfType } from './one-shot.ts';
import type { Resolver } from '../resolve/resolver.ts';
import { openerOf, selfOpenerOf, wrapperOf } from './self-iterating.ts';
import { shownNames } from '../resolve/shown-types.ts';
import {
  checkedNames,
  declaredNames,
  promisedNames,
  type TypeNames,
  typeNamesOf,
} from '../resolve/type-names.ts';

/** What only following an argument forward, into the callee, can tell. */
export interface Lookahead {
  /** What a function gives that returns a view of its argument. */
  viewReturnedBy(call: ts.CallExpression, callee: FunctionWithBody): OneShot | undefined;
  stopsEarly(callee: FunctionWithBody, index: number): boolean;
}

export class Sources {
  constructor(
    private readonly resolver: Resolver,
    private readonly lookahead: Lookahead,
  ) {}

  /** What an expression gives, if that is surely one-shot. */
  of(expression: ts.Expression): OneShot | undefined {
    const node = unwrap(ts, expression);
    return this.resolver.remember('source', node, () => this.find(node));
  }

  /** Whether the value is a synchronous iterator of the language or the platform, and so inherits the helpers. */
  isBuiltInIterator(expression: ts.Expression): boolean {
    const found = this.of(expression);
    return found?.kind === 'iterator' && !found.async;
  }

  private find(node: ts.Expression): OneShot | undefined {
    if (ts.isCallOrNewExpression(node)) return this.ofCall(node);
    if (ts.isObjectLiteralExpression(node)) return this.ofObject(node);
    if (ts.isConditionalExpression(node)) return this.ofAll([node.whenTrue, node.whenFalse]);
    if (ts.isAwaitExpression(node))
      return this.of(node.expression) ?? this.promisedBy(node.expression) ?? this.ofAwaitedBody(node);
    const { holds } = this.resolver.library.call(this.resolver.libraryName(node));
    if (holds) return { ...this.ofType([holds])!, remakeable: false };
    if (!isAccess(node)) return ts.isIdentifier(node) ? this.ofStored(node) : undefined;
    return this.viewBy(node.expression, keyOf(node) ?? '', []) ?? this.ofStored(node);
  }

  private ofAll(values: readonly ts.Expression[]): OneShot | undefined {
    return values.every((value) => this.of(value))
      ? mildestOf(values.map((value) => this.of(value)))
      : undefined;
  }

  private ofType(names: TypeNames | undefined): OneShot | undefined {
    return oneShotOfType(this.resolver.library, names);
  }

  private promisedBy(expression: ts.Expression): OneShot | undefined {
    const call = unwrap(ts, expression);
    if (!ts.isCallExpression(call)) return undefined;
    const callee = this.resolver.calleeOf(call);
    const declaration = callee ?? this.resolver.declarationOf(call.expression);
    const found = callee && isAsync(callee) && !callee.asteriskToken && this.ofAll(returnedBy(callee));
    const declared = declaration && this.ofType(promisedNames(this.resolver, declaration));
    return found || (declared && isResource(declared) ? declared : undefined);
  }

  /** The types are asked about a promise of any origin, once its result is read twice as a body would be. */
  private ofAwaitedBody(node: ts.AwaitExpression): OneShot | undefined {
    const { resolver } = this;
    const { parent } = wrapped(ts, node);
    const uses = ts.isVariableDeclaration(parent) ? (bindingOf(parent.name)?.reads ?? []) : [];
    const isReadTwice = uses.filter((use) => isBodyRead(resolver, use)).length > 1;
    return isReadTwice ? this.ofType(typeNamesOf(resolver, node)) : undefined;
  }

  private ofStored(node: ts.Expression): OneShot | undefined {
    const { resolver } = this;
    const shape = isAccess(node) && isThis(node.expression) ? resolver.shapeOf(node.expression) : undefined;
    const declaration = resolver.declarationOf(node);
    if (declaration && ts.isAccessor(declaration)) {
      return ts.isGetAccessor(declaration) && isFunctionWithBody(declaration)
        ? this.resultOf(declaration)
        : undefined;
    }
    const initializer = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
    const values = shape ? resolver.valuesOfField(shape, keyOf(node) ?? '') : initializer && [initializer];
    const isData = declaration && !ts.isFunctionLike(declaration);
    const found =
      (values && this.ofAll(values)) || (isData && this.ofType(declaredNames(resolver, declaration)));
    return found ? { ...found, remakeable: false } : undefined;
  }

  private ofObject(node: ts.NewExpression | ts.ObjectLiteralExpression): OneShot | undefined {
    const { resolver } = this;
    const wrapper = ts.isObjectLiteralExpression(node) ? wrapperOf(resolver, node) : undefined;
    if (wrapper) {
      const inner = this.of(wrapper.iterator) ?? (wrapper.reopens ? undefined : AN_ITERATOR);
      if (!inner) return undefined;
      const { afterEarlyExit, endless } = inner;
      const noun = 'a wrapper around one iterator';
      return { kind: 'wrapper', noun, afterEarlyExit, endless, async: wrapper.async, remakeable: false };
    }
    const shape = resolver.shapeOf(node);
    const opener = shape && selfOpenerOf(resolver, shape);
    if (!shape || (!opener && drainersOf(resolver, shape).size === 0)) return undefined;
    return {
      kind: 'instance',
      shape,
      noun: opener ? 'an object that is its own iterator' : 'an object that a traversal uses up',
      afterEarlyExit: 'resumable',
      async: (opener ?? openerOf(resolver, shape))?.async ?? false,
      endless: opener !== undefined && isEndless(resolver.methodOf(shape, 'next')!, () => false),
      remakeable: ts.isNewExpression(node) && this.hasFreshInputs(node),
    };
  }

  private ofCall(call: Call): OneShot | undefined {
    const facts = this.resolver.factsOf(call);
    if (facts.gives ?? facts.argument) return this.ofListedCall(call, facts);
    if (ts.isNewExpression(call)) return this.ofObject(call);
    const method = methodCall(call);
    const { gives } = this.resolver.library.method(method?.name);
    if (gives && !this.ofType([gives])) return undefined;
    if (gives && !this.resolver.calleeOf(call)) return this.ofType([gives]);
    return (method && this.ofMethod(call, method.receiver, method.name)) ?? this.ofFunction(call);
  }

  private ofListedCall(call: Call, { gives = '', argument, role, needsPayload }: Facts): OneShot | undefined {
    if (needsPayload && !this.hasPayload(call)) return undefined;
    const { is, async = false } = this.resolver.library.type(gives);
    const inputs = call.arguments ?? [];
    const endless = (): boolean => inputs.some((input) => this.neverEnds(input));
    if (role === 'adapter') {
      return {
        ...(is === 'seq'
          ? { kind: 'seq', type: gives, noun: 'a Seq over a cursor' }
          : { kind: 'adapter', noun: 'an adapter' }),
        afterEarlyExit: 'guarded',
        async,
        endless: endless(),
        remakeable: inputs[0] !== undefined && ts.isCallOrNewExpression(unwrap(ts, inputs[0])),
      };
    }
    if (is === 'seq') return isView(argument) ? this.seqOver(inputs, gives) : undefined;
    const found = this.ofType([gives]);
    return found && { ...found, endless: endless(), remakeable: this.hasFreshInputs(call) };
  }

  private hasPayload(call: Call): boolean {
    const options = [...(call.arguments ?? [])].filter(ts.isObjectLiteralExpression).flatMap(valuesIn);
    return options.some(
      ({ parent }) => this.resolver.library.member('option', keyOf(parent) ?? '')?.role === 'payload',
    );
  }

  private seqOver(inputs: readonly ts.Expression[], type: string): OneShot | undefined {
    const found = inputs.flatMap((input) => this.of(input) ?? []);
    if (!found[0]) return undefined;
    return {
      kind: 'seq',
      type,
      noun: found[0].kind === 'seq' ? found[0].noun : `a Seq over ${found[0].noun}`,
      afterEarlyExit: 'guarded',
      async: this.resolver.library.type(type).async ?? false,
      endless: inputs.some((input) => this.neverEnds(input)),
      remakeable: found.every(({ remakeable }) => remakeable),
    };
  }

  private ofMethod(call: ts.CallExpression, receiver: ts.Expression, name: string): OneShot | undefined {
    const { resolver } = this;
    const { library } = resolver;
    if (name === ITERATOR || name === ASYNC_ITERATOR)
      return this.openedFrom(receiver, name === ASYNC_ITERATOR);
    // Only strings have `matchAll` with a regular expression for its argument.
    const pattern = name === 'matchAll' && call.arguments[0];
    if (pattern && shownNames(resolver, pattern)?.join() === 'RegExp') return AN_ITERATOR;
    const view = this.viewBy(receiver, name, call.arguments);
    if (view || !library.someMember(name, ({ gives = '' }) => this.ofType([gives]))) return view;
    const types = typeNamesOf(resolver, receiver);
    const found = this.ofType(types?.map((type) => library.givenBy(type, name) ?? ''));
    return found && isResource(found)
      ? { ...found, remakeable: this.of(receiver)?.remakeable ?? true }
      : found;
  }

  private openedFrom(iterable: ts.Expression, async: boolean): OneShot | undefined {
    const { resolver } = this;
    const shape = resolver.shapeOf(iterable);
    const opener = shape && openerOf(resolver, shape);
    if (opener) return this.resultOf(opener.method);
    const isBuiltIn = (type: string): boolean => type === 'String' || resolver.library.isCollection(type);
    const types = typeNamesOf(resolver, iterable);
    if (types?.length && types.every(isBuiltIn)) return AN_ITERATOR;
    const remakeable = this.of(iterable)?.remakeable ?? true;
    return { ...AN_ITERATOR, kind: 'opened', async, endless: this.neverEnds(iterable), remakeable };
  }

  /** What a member gives that is a lazy view of a one-shot receiver, or of one-shot arguments. */
  private viewBy(
    receiver: ts.Expression,
    name: string,
    inputs: readonly ts.Expression[],
  ): OneShot | undefined {
    const { library } = this.resolver;
    if (!library.someMember(name, (facts) => isView(facts.receiver) && facts.receiver !== 'borrows'))
      return undefined;
    const inner = this.of(receiver);
    const joined = library.someMember(name, (facts) => isView(facts.argument)) ? inputs : [];
    const isJoined = !inner && joined.some((input) => this.of(input));
    const type = (isJoined ? typeNamesOf(this.resolver, receiver)?.join() : inner?.type) ?? '';
    const use = library.member(type, name)?.receiver;
    if (!isView(use)) return undefined;
    const given = library.givenBy(type, name) ?? '';
    let view: OneShot | undefined;
    if (library.is(given, 'seq')) view = this.seqOver([receiver, ...joined], given);
    else if (inner?.kind === 'iterator')
      view = { ...inner, type: 'IteratorObject', noun: 'an Iterator Helper', afterEarlyExit: 'closing' };
    else {
      const made = inner && this.ofType([given]);
      view = made && { ...made, remakeable: inner.remakeable };
    }
    return view && use === 'shortens' && !joined.some((input) => this.neverEnds(input))
      ? { ...view, endless: false }
      : view;
  }

  private ofFunction(call: ts.CallExpression): OneShot | undefined {
    const { resolver, lookahead } = this;
    const callee = resolver.calleeOf(call);
    const declaration = callee ?? resolver.declarationOf(call.expression);
    if (!declaration) return undefined;
    const found = callee ? this.resultOf(callee) : this.resultOfSignature(call, declaration);
    if (!found) return callee && lookahead.viewReturnedBy(call, callee);
    const isReadForEver = (input: ts.Expression, index: number): boolean =>
      this.neverEnds(input) && !(callee && lookahead.stopsEarly(callee, index));
    return {
      ...found,
      endless: found.endless || call.arguments.some(isReadForEver),
      remakeable: found.remakeable && this.hasFreshInputs(call),
    };
  }

  private resultOf(callee: FunctionWithBody): OneShot | undefined {
    if (callee.asteriskToken) {
      return this.resolver.remember('result', callee, () => ({
        ...this.ofType([isAsync(callee) ? 'AsyncGenerator' : 'Generator'])!,
        endless: isEndless(callee, (input) => this.neverEnds(input)),
      }));
    }
    if (isAsync(callee)) return undefined;
    return this.resolver.remember('result', callee, () => {
      const names = declaredNames(this.resolver, callee);
      if (names?.some((name) => this.resolver.library.isCollection(name))) return undefined;
      const values = returnedBy(callee);
      // An object that is written out shows for itself whether it rewinds, whatever its type says.
      const isWrittenOut = values.some((value) => this.resolver.shapeOf(value));
      const found = this.ofAll(values) ?? (isWrittenOut ? undefined : this.ofType(names));
      // What is made from the function's own variables is new at each call.
      const isOwn = (value: ts.Expression): boolean => bindingOf(value)?.scope === callee.body;
      return found && values.every(isOwn) ? { ...found, remakeable: true } : found;
    });
  }

  private resultOfSignature(call: ts.CallExpression, declaration: ts.Node): OneShot | undefined {
    const type = (declaration as { type?: ts.TypeNode }).type;
    const signature = type && ts.isFunctionTypeNode(type) ? type : declaration;
    const declared = ts.isFunctionLike(signature) ? declaredNames(this.resolver, signature) : undefined;
    // An overload may return something else.
    return this.ofType(declared) && this.ofType(checkedNames(this.resolver, call) ?? declared);
  }

  private hasFreshInputs(call: Call): boolean {
    const inputs = (call.arguments ?? []).flatMap((input) =>
      ts.isObjectLiteralExpression(input) ? [input, ...valuesIn(input)] : [input],
    );
    return inputs.every((input) => this.of(input)?.remakeable ?? true);
  }

  /** Whether a source, one-shot or not, is known to go on for ever. */
  neverEnds(expression: ts.Expression): boolean {
    const node = unwrap(ts, expression);
    const find = (): boolean => isEndlessSeq(this.resolver, node, (source) => this.neverEnds(source));
    return this.of(node)?.endless ?? this.resolver.remember('endless', node, find) ?? false;
  }
}
