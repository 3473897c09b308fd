// Whether code that was written for an iterator also compiles and runs with an array, or with any other iterable.
import { isWrapper, parametersOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { bindingOf, isFallback } from '../../../src/semantics/expressions.ts';
import type { FixOrRefusal } from '../../engine/rule.ts';
import { componentOf } from '../render/jsx.ts';
import { isView, useOf } from '../../../src/semantics/libraries/table.ts';
import {
  type Call,
  callOf,
  elementKey,
  fieldUses,
  isAccess,
  isAssignment,
  isLoop,
  ITERATOR,
  keyOf,
  methodCall,
} from '../../../src/syntax/nodes.ts';
import { oneShotOfType } from '../sources/one-shot.ts';
import type { Resolver } from '../resolve/resolver.ts';
import {
  annotationOf,
  declaredMember,
  declaredNames,
  namesOfType,
  type TypeNames,
  typeNamesOf,
} from '../resolve/type-names.ts';
import { DECLARED_ITERATOR, NEEDS_ITERATOR, OUT_OF_SIGHT } from './remedy.ts';

/**
 * Why `value` cannot be replaced by an array or an iterable of the same elements; `undefined` if it can.
 * `retyped` is a declaration whose annotation the fix replaces.
 */
export function misfitOf(
  resolver: Resolver,
  value: ts.Expression,
  replacement: 'Array' | 'Iterable',
  retyped?: ts.Node,
): FixOrRefusal | undefined {
  const fitting = new Fitting(resolver, replacement, retyped);
  const misfit = fitting.at(value);
  // Code that compiles asks no more of an `Iterable` than that it be one.
  return misfit && !fitting.promisesLittle(typeNamesOf(resolver, value)) ? misfit : undefined;
}

function worstOf(misfits: readonly (FixOrRefusal | undefined)[]): FixOrRefusal | undefined {
  return misfits.find((each) => each && each !== OUT_OF_SIGHT) ?? misfits.find(Boolean);
}

class Fitting {
  private readonly seen = new Set<ts.Node>();

  constructor(
    private readonly resolver: Resolver,
    private readonly replacement: 'Array' | 'Iterable',
    private readonly retyped?: ts.Node,
  ) {}

  promisesLittle(names: TypeNames | undefined): boolean {
    return names?.some((name) => this.resolver.library.is(name, 'iterable')) === true;
  }

  /** For the code around `node`, which is the value, or an object that has it in `field`. */
  at(node: ts.Expression, field?: string): FixOrRefusal | undefined {
    const { parent } = node;
    const isChoice = ts.isConditionalExpression(parent) && node !== parent.condition;
    if (ts.isAssertionExpression(parent)) return this.inDeclared(parent, field);
    if (isWrapper(ts, parent) || isFallback(parent) || isChoice)
      return this.at(parent as ts.Expression, field);
    if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent))
      return this.inDeclared(parent, field);
    if (isAssignment(parent)) return parent.left === node ? undefined : this.inAssigned(parent, field);
    if (ts.isCallOrNewExpression(parent)) return this.inArgument(node, parent, field);
    if (isAccess(parent) && field) return keyOf(parent) === field ? this.at(parent) : undefined;
    if (isAccess(parent)) return this.inMember(parent);
    if (field) return OUT_OF_SIGHT;
    if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent))
      return this.byContext(node, () => this.inProp(parent.parent as ts.JsxAttribute));
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      return this.byContext(node, () => this.at(parent.parent, keyOf(parent)));
    const isPlain =
      isLoop(parent) ||
      ts.isSpreadElement(parent) ||
      ts.isIfStatement(parent) ||
      ts.isPrefixUnaryExpression(parent) ||
      ts.isBinaryExpression(parent) ||
      ts.isConditionalExpression(parent) ||
      (ts.isYieldExpression(parent) && parent.asteriskToken !== undefined) ||
      ts.isJsxExpression(parent) ||
      ts.isTemplateSpan(parent);
    return isPlain ? undefined : this.byContext(node);
  }

  private inProp(attribute: ts.JsxAttribute): FixOrRefusal | undefined {
    const component = componentOf(this.resolver, attribute);
    const props = component && !ts.isClassLike(component) ? component.parameters[0] : undefined;
    return props ? this.inDeclared(props, keyOf(attribute)) : OUT_OF_SIGHT;
  }

  private inMember(access: ts.AccessExpression): FixOrRefusal | undefined {
    const { library } = this.resolver;
    const name = keyOf(access);
    if (name === undefined || name === ITERATOR) return undefined;
    if (this.replacement !== 'Array' || !library.member('Array', name)) return NEEDS_ITERATOR;
    const call = callOf(access);
    return call && isView(library.member('IteratorObject', name)?.receiver) ? this.at(call) : undefined;
  }

  private inAssigned({ left, right }: ts.BinaryExpression, field?: string): FixOrRefusal | undefined {
    const target = unwrap(ts, left);
    if (ts.isArrayLiteralExpression(target)) return undefined;
    const { resolver } = this;
    const declaration = bindingOf(target)?.declaration ?? resolver.declarationOf(target);
    const shape = isAccess(target) ? resolver.shapeOf(target.expression) : undefined;
    if (shape && (!declaration || !annotationOf(declaration)))
      return this.inUses(target, fieldUses(shape, keyOf(target) ?? ''), field);
    return declaration ? this.inDeclared(declaration, field) : this.byContext(right);
  }

  private inArgument(node: ts.Expression, call: Call, field?: string): FixOrRefusal | undefined {
    const { resolver } = this;
    const index = call.arguments?.indexOf(node) ?? -1;
    const use = useOf(resolver.factsOf(call), index);
    if (use) return use === 'borrows' ? NEEDS_ITERATOR : undefined;
    const callee = resolver.calleeOf(call);
    const parameter = callee && parametersOf(callee)[index];
    if (parameter && !parameter.dotDotDotToken) return this.inDeclared(parameter, field);
    if (field) return OUT_OF_SIGHT;
    return resolver.library.member('Seq', methodCall(call)?.name ?? '')?.argument
      ? undefined
      : this.byContext(node);
  }

  private inDeclared(declaration: ts.Node, field?: string): FixOrRefusal | undefined {
    const { resolver } = this;
    const typed = field ? declaredMember(declaration, field) : declaration;
    const names = typed && declaredNames(resolver, typed);
    if (names?.length && declaration !== this.retyped) return this.byType(names);
    const { name } = declaration as ts.NamedDeclaration;
    if (!name) return OUT_OF_SIGHT;
    if (ts.isArrayBindingPattern(name)) return undefined;
    if (ts.isObjectBindingPattern(name)) {
      const element = name.elements.find((each) => elementKey(each) === field);
      return element ? this.inDeclared(element) : undefined;
    }
    if (ts.isPropertyDeclaration(declaration))
      return this.inUses(declaration, fieldUses(declaration.parent, keyOf(declaration) ?? ''), field);
    const binding = bindingOf(name);
    if (!binding) return OUT_OF_SIGHT;
    // TypeScript gives a variable the type of its first value, which the others must then have too.
    const isInferred = !(declaration.flags & ts.NodeFlags.JavaScriptFile) && 'initializer' in declaration;
    const isRetyped = isInferred && declaration.initializer && binding.writes.length > 0;
    if (isRetyped || binding.references.some(({ inType }) => inType))
      return 'the variable would get another type, on which other code depends';
    return this.inUses(declaration, binding.reads, field) ?? (binding.isExported ? OUT_OF_SIGHT : undefined);
  }

  private inUses(holder: ts.Node, uses: readonly ts.Expression[], field?: string): FixOrRefusal | undefined {
    if (this.seen.has(holder)) return undefined;
    this.seen.add(holder);
    return worstOf(uses.map((use) => this.at(use, field)));
  }

  private byType(names: TypeNames): FixOrRefusal | undefined {
    const { library } = this.resolver;
    if (this.promisesLittle(names) || names.includes(this.replacement)) return undefined;
    return names.some((name) => name === 'Iterator' || oneShotOfType(library, [name]))
      ? DECLARED_ITERATOR
      : OUT_OF_SIGHT;
  }

  /** By the type that the place asks for. */
  private byContext(
    node: ts.Expression,
    otherwise = (): FixOrRefusal | undefined => OUT_OF_SIGHT,
  ): FixOrRefusal | undefined {
    const names = this.resolver.ask(node, (checker, twin) => {
      const type = checker.getContextualType(twin as ts.Expression);
      const asked = type && namesOfType(this.resolver, checker, type);
      const call = ts.findAncestor(twin.parent, ts.isCallOrNewExpression);
      // What a generic function asks for may be inferred from this very value.
      const isGeneric = call && checker.getResolvedSignature(call)?.getDeclaration()?.typeParameters;
      return isGeneric && !this.promisesLittle(asked) ? undefined : asked;
    });
    const misfit = names ? this.byType(names) : OUT_OF_SIGHT;
    return misfit === OUT_OF_SIGHT ? otherwise() : misfit;
  }
}
