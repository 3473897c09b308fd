// Array methods run one after the other, and a merged loop takes turns between their callbacks. This proves that
// nothing can tell: the code writes nothing that it did not make, and calls nothing that might.
import type { PlainFunction } from '../../src/semantics/scopes.ts';
import { type Effect, effectsIn } from '../../src/semantics/effects.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import { returnsIn } from '../../src/syntax/jumps.ts';
import { contains, isAsyncFunction, parametersOf, unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import {
  type BuiltIn,
  CONSTRUCTORS,
  FUNCTIONS,
  isPrimitiveKind,
  type ValueKind,
  METHODS,
} from './built-ins.ts';
import { nativeRefusals } from './refusals.ts';
import { functionOf, globalNameOf, isFresh, isWrittenThrough, kindOf, ownersOf } from './values.ts';
import { privateConstant } from '../recognise/stability.ts';

/** What only the running program can show: that a value is of one of these kinds. */
export interface KindTest {
  readonly node: ts.Expression;
  readonly kinds: readonly ValueKind[];
  /** The method that must be the built-in one. By default, the iterator. */
  readonly method?: string;
  /** A `?.` follows it, so it may also be null. */
  readonly isOptional: boolean;
  /** It is a variable from outside the chain, so one test before the loop will do. */
  readonly isInvariant: boolean;
}

/** The conditions under which a piece of code is harmless. */
export interface Harmlessness {
  readonly checks: readonly KindTest[];
  /** The positions of the parameters written `[a, b]`, which would run any iterator that they are given. */
  readonly iterated: readonly number[];
  /** It has a loop, which might never end if it went on after a check has failed. */
  readonly loops: boolean;
  /** Where it throws on purpose. */
  readonly validation?: ts.Node;
}

/** Throws a `Refusal` unless evaluating the expression is harmless. */
export function proveArgument(context: FileContext, argument: ts.Expression): Harmlessness {
  const prover = new Prover(context, argument, { mayCheck: false });
  prover.code(argument);
  return prover;
}

/** Throws a `Refusal` unless calling the callback is harmless. `seed` is the first value of its first parameter. */
export function proveCallback(
  context: FileContext,
  callback: ts.Expression,
  seed?: ts.Expression,
): Harmlessness {
  const builtIn = FUNCTIONS.get(globalNameOf(context, callback) ?? '');
  if (builtIn?.isUnary)
    return { checks: [], iterated: [], loops: false, validation: builtIn.validates ? callback : undefined };
  const declaration = functionOf(context, callback);
  if (!declaration) throw nativeRefusals.unknownCallback(callback);
  // A function that has a name is shared with other callers, so no test can be put into it.
  const prover = new Prover(context, declaration, { mayCheck: contains(callback, declaration), seed });
  prover.function(declaration);
  return prover;
}

class Prover implements Harmlessness {
  readonly checks: KindTest[] = [];
  readonly iterated: number[] = [];
  loops = false;
  validation: ts.Node | undefined;
  private readonly ts: FileContext['ts'];

  constructor(
    private readonly context: FileContext,
    /** What is declared in here is the code's own. */
    private readonly root: ts.Node,
    private readonly options: { readonly mayCheck: boolean; readonly seed?: ts.Expression },
    /** The functions that are proved, or being proved. */
    private readonly called = new Set<ts.Node>([root]),
  ) {
    this.ts = context.ts;
  }

  function(declaration: PlainFunction): void {
    if (declaration.asteriskToken || isAsyncFunction(this.context.ts, declaration))
      throw nativeRefusals.pauses();
    for (const part of [...declaration.parameters, declaration.body]) this.code(part);
  }

  code(root: ts.Node): void {
    for (const effect of effectsIn(this.ts, root)) this.admit(effect);
  }

  /** Reads and conversions are taken to have no effect. */
  private admit(effect: Effect): void {
    const { ts } = this;
    const { kind, node } = effect;
    if (kind === 'call') return ts.isCallExpression(node) ? this.call(node) : this.construct(node);
    if (kind === 'write') return this.write(node);
    if (kind === 'iterate') return this.iterate(node, effect.source);
    if (kind === 'instanceof') return this.require(node.right, ['class']);
    if (kind === 'pause' || kind === 'unknown') throw nativeRefusals.runs(node);
    if (kind === 'loop') this.loops = true;
    if (kind === 'throw') this.validation ??= node;
  }

  private write(target: ts.Expression): void {
    const { ts } = this;
    const isAccess = ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target);
    const isOwn = isAccess ? this.madeAs(target.expression) : this.ownBinding(target);
    // With another prototype, the object's next write could run a setter.
    if (!isOwn || target.getText().includes('__proto__')) throw nativeRefusals.writes(target);
  }

  private iterate(node: ts.Node, source: ts.Expression | undefined): void {
    const { ts } = this;
    if (source && ts.isForOfStatement(node)) return this.require(source, ['array', 'set', 'map', 'string']);
    if (source)
      return this.require(source, ts.isSpreadElement(node) ? ['array', 'set', 'string'] : ['array']);
    const { parent } = node;
    const isParameter = ts.isParameter(parent) && parent.parent === this.root;
    if (!isParameter || parent.initializer || parent.dotDotDotToken) throw nativeRefusals.runs(node);
    this.iterated.push(parametersOf(this.root as PlainFunction).indexOf(parent));
  }

  private construct(node: ts.NewExpression): void {
    const builtIn = CONSTRUCTORS.get(globalNameOf(this.context, node.expression) ?? '');
    if (!builtIn || (builtIn.gives && node.arguments?.length)) throw nativeRefusals.calls(node.expression);
  }

  private call(call: ts.CallExpression): void {
    const { ts, context } = this;
    const callee = unwrap(ts, call.expression);
    const builtIn = FUNCTIONS.get(globalNameOf(context, callee) ?? '');
    if (builtIn) this.noteValidation(call, builtIn);
    else if (ts.isPropertyAccessExpression(callee)) this.callMethod(call, callee);
    else this.callFunction(callee);
  }

  /** With literals for arguments, a built-in checks nothing that an element holds. */
  private noteValidation(call: ts.CallExpression, { validates }: BuiltIn): void {
    if (validates && !call.arguments.every(this.ts.isLiteralExpression)) this.validation ??= call;
  }

  private callFunction(callee: ts.Expression): void {
    const declaration = functionOf(this.context, callee);
    if (!declaration) throw nativeRefusals.calls(callee);
    if (contains(callee, declaration)) return this.function(declaration);
    const takesPattern = declaration.parameters.some(({ name }) => this.ts.isArrayBindingPattern(name));
    // Called from here, it would be given values that no test has seen, and that it did not make.
    if (takesPattern || (declaration === this.root && this.options.seed)) throw nativeRefusals.calls(callee);
    if (this.called.has(declaration)) return void (this.loops = true);
    const prover = new Prover(this.context, declaration, { mayCheck: false }, this.called.add(declaration));
    prover.function(declaration);
    this.loops ||= prover.loops;
    this.validation ??= prover.validation;
  }

  private callMethod(call: ts.CallExpression, callee: ts.PropertyAccessExpression): void {
    const { context } = this;
    const { expression: receiver } = callee;
    const method = callee.name.text;
    const made = this.madeAs(receiver);
    const isIntact = made && !made.binding.references.some((use) => isWrittenThrough(context, use));
    const known = isIntact ? kindOf(context, made.value) : kindOf(context, receiver);
    const describe = (kind: ValueKind): BuiltIn => METHODS.get(kind)!.get(method)!;

    let kinds = ownersOf(method, known).filter((kind) => !describe(kind).writes || made);
    // An array may well be searched for objects, so its test must not ask for primitives.
    const mayBeObject = (argument: ts.Expression): boolean =>
      !isPrimitiveKind(kindOf(context, argument)) && !this.isInvariant(argument);
    if (kinds.includes('array') && call.arguments.some(mayBeObject)) kinds = ['array'];
    if (kinds.length === 0 || globalNameOf(context, receiver)) throw nativeRefusals.calls(callee);
    if (kinds[0] !== known) this.require(receiver, kinds, method);

    for (const kind of kinds) this.noteValidation(call, describe(kind));
    const takes = kinds.map((kind) => describe(kind).takes);
    if (takes.includes('callback')) this.callBack(call);
    if (takes.includes('primitives')) for (const argument of call.arguments) this.requirePrimitive(argument);
    if (kinds.includes('regexp')) this.forbidLastMatch(callee);
  }

  private callBack(call: ts.CallExpression): void {
    const [callback] = call.arguments;
    if (!callback) throw nativeRefusals.calls(call.expression);
    const builtIn = FUNCTIONS.get(globalNameOf(this.context, callback) ?? '');
    if (!builtIn) this.callFunction(unwrap(this.ts, callback));
    else if (builtIn.validates) this.validation ??= callback;
  }

  private requirePrimitive(argument: ts.Expression): void {
    if (this.ts.isSpreadElement(argument) || functionOf(this.context, argument))
      throw nativeRefusals.runs(argument);
    const kind = kindOf(this.context, argument);
    if (kind === 'regexp') this.forbidLastMatch(argument);
    else if (!isPrimitiveKind(kind)) this.require(argument, ['primitive']);
  }

  /** Each match writes `RegExp.$1` and its kin. */
  private forbidLastMatch(match: ts.Node): void {
    const uses = this.context.scopes.globals.get('RegExp') ?? [];
    const isRead = uses.some(
      ({ node: { parent } }) =>
        this.ts.isPropertyAccessExpression(parent) && /^(\$|last|left|right|input)/.test(parent.name.text),
    );
    if (isRead) throw nativeRefusals.calls(match);
  }

  private require(node: ts.Expression, kinds: readonly ValueKind[], method?: string): void {
    const { ts } = this;
    const known = kindOf(this.context, node);
    if (known && kinds.includes(known)) return;
    const isOptional = ts.isPropertyAccessExpression(node.parent) && !!node.parent.questionDotToken;
    // Brackets around a part of `a?.b.c()` would end its short cut.
    const splitsOptionalChain = !!method && ts.isOptionalChain(node) && !isOptional;
    // A bracket at the start of a statement could join it to the line before.
    const startsStatement = ts.findAncestor(node, ts.isExpressionStatement)?.getStart() === node.getStart();
    const isInvariant = this.isInvariant(node);
    const canBeTested =
      isInvariant || !(splitsOptionalChain || startsStatement || node.kind === ts.SyntaxKind.SuperKeyword);
    if (!this.options.mayCheck || !canBeTested)
      throw method ? nativeRefusals.calls(node.parent) : nativeRefusals.runs(node.parent);
    this.checks.push({ node: unwrap(ts, node), kinds, method, isOptional, isInvariant });
  }

  private isInvariant(expression: ts.Expression): boolean {
    const node = unwrap(this.ts, expression);
    return this.ts.isIdentifier(node) && node.text !== 'arguments' && !this.ownBinding(node);
  }

  private ownBinding(node: ts.Expression): Binding | undefined {
    const binding = this.context.scopes.bindingOf(node);
    return binding && contains(this.root, binding.scope) ? binding : undefined;
  }

  /** The variable and its first value, if the expression is an object that this code alone has. */
  private madeAs(expression: ts.Expression): { binding: Binding; value: ts.Expression } | undefined {
    const binding = this.ownBinding(expression);
    const value = binding && (privateConstant(binding) ?? this.seedOf(binding));
    return value && isFresh(this.context, value) ? { binding, value } : undefined;
  }

  /** A reducer that always gives its accumulator back only ever sees the seed there. */
  private seedOf(binding: Binding): ts.Expression | undefined {
    const { ts, root } = this;
    const { seed } = this.options;
    const reducer = root as PlainFunction;
    if (!seed || reducer.parameters[0]?.name !== binding.identifier || binding.isReassigned) return undefined;
    const isAccumulator = (expression: ts.Expression | undefined): boolean => {
      const node = expression && unwrap(ts, expression);
      if (node && ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken)
        return isAccumulator(node.right);
      return !!node && this.ownBinding(node) === binding;
    };
    const { body } = reducer;
    const givesOther = ts.isBlock(body)
      ? !body.statements.slice(-1).some(ts.isReturnStatement) ||
        returnsIn(ts, body).some(({ expression }) => !isAccumulator(expression))
      : !isAccumulator(body);
    return givesOther || reducer.parameters[0]!.dotDotDotToken ? undefined : seed;
  }
}
