// The places that treat a value as an array or a plain object. Syntax alone finds them, before any type is asked for.
import { conditionsOf } from '../../../src/semantics/conditions.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { ownerOf, parametersOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import {
  bindingOf,
  constantOf,
  equalityOf,
  isCounter,
  isFallback,
  isNullish,
  mentions,
  valuesOf,
} from '../../../src/semantics/expressions.ts';
import type { Use } from '../../../src/semantics/libraries/row.ts';
import { isView, useOf } from '../../../src/semantics/libraries/table.ts';
import { isCondition } from '../trace/narrowing.ts';
import {
  type Call,
  callOf,
  fieldUses,
  isAccess,
  isAssignment,
  isBinary,
  keyOf,
  methodCall,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

export interface ArrayUse {
  readonly how:
    'size' | 'index' | 'method' | 'new-method' | 'for-in' | 'enumerates' | 'serialises' | 'spread' | 'text';
  /** The access, loop, call, spread or template part that does it. */
  readonly at: ts.Node;
  /** The last Iterator Helper on the way there. */
  readonly helper?: ts.Expression;
  /** The argument by which the value gets to the function in which it is so used. */
  readonly argument?: ts.Expression;
}

type Path = Pick<ArrayUse, 'helper' | 'argument'>;

export class ArrayUses {
  readonly found: ArrayUse[] = [];

  /** With `entersCalls`, the value is followed into the functions that it is passed to. */
  constructor(
    private readonly resolver: Resolver,
    private readonly entersCalls: () => boolean,
    private readonly seen = new Set<ts.Node>(),
  ) {}

  follow(value: ts.Expression, route: Path = {}): this {
    const node = wrapped(ts, value);
    const { parent } = node;
    if (this.seen.has(node)) return this;
    this.seen.add(node);
    if (isAccess(parent)) {
      if (parent.expression === node) this.member(parent, route);
    } else if (ts.isCallOrNewExpression(parent)) this.argument(node, parent, route);
    else if (ts.isVariableDeclaration(parent)) this.variable(parent.name, route);
    else if (ts.isPropertyDeclaration(parent)) this.field(parent.parent, keyOf(parent), route);
    else if (isAssignment(parent) && node === parent.right && isAccess(parent.left))
      this.field(this.resolver.shapeOf(parent.left.expression), keyOf(parent.left), route);
    else if (isAssignment(parent) && node === parent.right) this.variable(parent.left, route);
    else if (isFallback(parent) && node === parent.left) this.follow(parent, route);
    else if (ts.isForInStatement(parent)) this.found.push({ how: 'for-in', at: node, ...route });
    else if (ts.isSpreadAssignment(parent)) this.found.push({ how: 'spread', at: parent, ...route });
    else if (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent))
      this.found.push({ how: 'text', at: node, ...route });
    else this.part(node, route);
    return this;
  }

  private member(access: ts.AccessExpression, route: Path): void {
    const { library } = this.resolver;
    const name = keyOf(access);
    const call = callOf(access);
    const add = (how: ArrayUse['how']): void => void this.found.push({ how, at: access, ...route });
    if (isWritten(ts, access) || isProbed(access)) return;
    if (name === undefined) {
      if (!call && ts.isElementAccessExpression(access) && mayBeIndex(access.argumentExpression))
        add('index');
    } else if (name === 'length' || name === 'size') {
      if (!call) add('size');
    } else if (call) {
      const helper = library.member('IteratorObject', name);
      if (isView(helper?.receiver))
        this.follow(call, { ...route, helper: route.argument ? route.helper : call });
      else if (helper?.role === 'may-be-missing') add('new-method');
      else if (!helper && library.member('Array', name)) add('method');
    }
  }

  private useBy(call: Call, argument: ts.Expression): Use | undefined {
    const { resolver } = this;
    const index = call.arguments?.indexOf(argument) ?? -1;
    return (
      useOf(resolver.factsOf(call), index) ?? useOf(resolver.library.method(methodCall(call)?.name), index)
    );
  }

  private argument(node: ts.Expression, call: Call, route: Path): void {
    const how = this.useBy(call, node);
    if (how === 'enumerates' || how === 'serialises') {
      // A replacer may know what to do with an iterator.
      const replacer = how === 'serialises' ? call.arguments![1] : undefined;
      if (!replacer || constantOf(replacer)) this.found.push({ how, at: call, ...route });
    } else if (!how && call.expression !== node && this.entersCalls()) {
      const callee = this.resolver.calleeOf(call);
      const index = call.arguments!.indexOf(node);
      const parameter = callee && parametersOf(callee)[index];
      if (!parameter || parameter.dotDotDotToken || call.arguments!.some(ts.isSpreadElement)) return;
      this.variable(parameter.name, { ...route, argument: route.argument ?? node });
    }
  }

  /** A part of a literal is serialised with it. */
  private part(node: ts.Expression, route: Path): void {
    const { parent } = node;
    const isProperty = ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent);
    const literal = isProperty ? parent.parent : ts.isArrayLiteralExpression(parent) && parent;
    if (!literal) return;
    const uses = new ArrayUses(this.resolver, () => false, this.seen).follow(literal).found;
    for (const use of uses)
      if (use.how === 'serialises' && !use.helper) this.found.push({ ...use, ...route });
  }

  private variable(name: ts.Node, route: Path): void {
    const binding = bindingOf(name);
    if (!binding || this.seen.has(name)) return;
    if (binding.isReassigned && valuesOf(binding)?.filter((value) => !isNullish(value)).length !== 1) return;
    this.seen.add(name);
    const uses = binding.reads;
    if (uses.some((use) => isExamined(use))) return;
    // Under a test of something else, a callee may be serving callers that pass an array.
    const isSure = (use: ts.Expression): boolean =>
      !route.argument ||
      (ownerOf(ts, use) === ownerOf(ts, name) && conditionsOf(use).every(({ test }) => mentions(test, use)));
    for (const use of uses.filter(isSure)) this.follow(use, route);
  }

  private field(shape: ts.Node | undefined, name: string | undefined, route: Path): void {
    if (!shape || !ts.isClassLike(shape) || !name || this.resolver.valuesOfField(shape, name)?.length !== 1)
      return;
    for (const use of fieldUses(shape, name)) if (!isWritten(ts, use)) this.follow(use, route);
  }
}

/** Code that asks what a value is has an answer for each kind. */
export function isExamined(use: ts.Expression): boolean {
  const { parent } = wrapped(ts, use);
  if (ts.isTypeOfExpression(parent)) return true;
  if (isAccess(parent))
    return isProbed(parent) || (!callOf(parent) && keyOf(parent)?.startsWith('[') === true);
  if (ts.isCallExpression(parent)) return parent.arguments.length === 1 && isCondition(parent);
  return isBinary(parent, 'instanceof', 'in');
}

/** `typeof x.length`, `x.length === undefined` and `x.length ?? x.size` ask whether there is such a member. */
function isProbed(access: ts.AccessExpression): boolean {
  const { parent } = wrapped(ts, access);
  if (!ts.isBinaryExpression(parent)) return ts.isTypeOfExpression(parent);
  if (isFallback(parent)) return mentions(parent.right, access.expression) && parent.left === access;
  return equalityOf(parent) !== undefined && isNullish(parent.right);
}

/** A key that a module keeps in a constant is a symbol or a name. */
function mayBeIndex(index: ts.Expression): boolean {
  const node = unwrap(ts, index);
  if (isAccess(node) || ts.isTemplateLiteral(node)) return keyOf(node) === 'length';
  if (!ts.isIdentifier(node) || isCounter(node)) return true;
  const binding = bindingOf(node);
  return binding !== undefined && (!ts.isSourceFile(binding.scope) || binding.kind === 'let');
}
