// The types that a file shows with the table's help, so with no type checker and no node_modules.
import { importedBy } from '../../../src/semantics/imports.ts';
import { isWrapper } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { cellReadBy, contentsOf } from '../render/cells.ts';
import { vueDataAround } from '../render/component-state.ts';
import { bindingOf, isFallback, isNullish, valuesOf } from '../../../src/semantics/expressions.ts';
import {
  type Call,
  elementKey,
  isAccess,
  keyOf,
  methodCall,
  returnedBy,
  functionDeclaredBy,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from './resolver.ts';
import { declaredNames, namesInAnnotation, promisedNames, type TypeNames } from './type-names.ts';

/** A type that takes more expressions than this to show is left to the type checker. */
const MAX_EXPRESSIONS = 100;

/** With `and callers`, a parameter with no type has the types of what the file's own calls pass. */
export function shownNames(
  resolver: Resolver,
  expression: ts.Expression,
  reach?: 'and callers',
): TypeNames | undefined {
  return new Inference(resolver, reach !== undefined).of(expression);
}

class Inference {
  /** A question that leads back to itself gets no answer. */
  private readonly known = new Map<ts.Node, TypeNames | undefined>();

  constructor(
    private readonly resolver: Resolver,
    private readonly asksCallers: boolean,
  ) {}

  of(node: ts.Expression): TypeNames | undefined {
    const { known } = this;
    if (!known.has(node) && known.size < MAX_EXPRESSIONS)
      known.set(node, undefined).set(node, this.find(node));
    return known.get(node);
  }

  private find(node: ts.Expression): TypeNames | undefined {
    if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type))
      return namesInAnnotation(this.resolver, node.type);
    if (isWrapper(ts, node)) return this.of(node.expression);
    if (ts.isAwaitExpression(node)) return this.ofPromised(node.expression);
    if (ts.isArrayLiteralExpression(node)) return ['Array'];
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return ['String'];
    if (ts.isRegularExpressionLiteral(node)) return ['RegExp'];
    if (isFallback(node)) return this.ofAll([node.left, node.right]);
    const cell = cellReadBy(this.resolver, node);
    if (cell) {
      const [type] = cell.call.typeArguments ?? [];
      return type ? namesInAnnotation(this.resolver, type) : this.ofAll(contentsOf(cell));
    }
    if (ts.isCallOrNewExpression(node)) return this.ofCall(node);
    return this.ofStored(node) ?? (isAccess(node) ? this.ofMember(node.expression, keyOf(node)) : undefined);
  }

  /** The table names the type that a call gives once awaited, and an annotation says `Promise<T>`. */
  private ofPromised(promise: ts.Expression): TypeNames | undefined {
    const declaration = this.declarationOf(ts.isCallExpression(promise) ? promise.expression : promise);
    const names = (declaration && promisedNames(this.resolver, declaration)) ?? this.of(promise);
    return names?.includes('Promise') ? undefined : names;
  }

  /** Of whichever of the values is not `null` or `undefined`. */
  private ofAll(values: readonly ts.Expression[]): TypeNames | undefined {
    const names = new Set<string>();
    for (const value of values) {
      const found = isNullish(value) ? [] : this.of(value);
      if (!found) return undefined;
      for (const name of found) names.add(name);
    }
    return names.size > 0 ? [...names] : undefined;
  }

  private ofCall(call: Call): TypeNames | undefined {
    const { resolver } = this;
    const { gives } = resolver.factsOf(call);
    if (gives) return [gives];
    const method = methodCall(call);
    if (method) {
      const guess = resolver.library.method(method.name).gives;
      const isGuessed = guess && resolver.library.hasType(guess) && !resolver.calleeOf(call);
      return this.ofMember(method.receiver, method.name) ?? (isGuessed ? [guess] : undefined);
    }
    const declaration = ts.isCallExpression(call) && this.declarationOf(call.expression);
    const callee = declaration && functionDeclaredBy(declaration);
    if (!callee || callee.asteriskToken) return undefined;
    return declaredNames(resolver, callee) ?? this.ofAll(returnedBy(callee));
  }

  private ofMember(owner: ts.Expression, name = ''): TypeNames | undefined {
    const { library } = this.resolver;
    const types = library.someMember(name, ({ gives }) => gives) ? this.of(owner) : undefined;
    const given = types?.flatMap((type) => library.givenBy(type, name) ?? []);
    return given?.length && given.length === types!.length ? given : undefined;
  }

  private ofStored(node: ts.Expression): TypeNames | undefined {
    const { resolver } = this;
    const declaration = this.declarationOf(node);
    if (declaration && ts.isParameter(declaration) && declaration.dotDotDotToken) return ['Array'];
    const declared = declaration && declaredNames(resolver, declaration);
    if (declared) return declared;
    if (isAccess(node)) {
      const shape = resolver.shapeOf(node.expression);
      const key = keyOf(node) ?? '';
      return (
        shape && this.ofAll([...vueDataAround(shape, key), ...(resolver.valuesOfField(shape, key) ?? [])])
      );
    }
    if (!declaration) return undefined;
    const binding = bindingOf(node)!;
    if (binding.isReassigned) return this.ofAll(valuesOf(binding) ?? []);
    if (ts.isParameter(declaration)) return this.ofParameter(declaration);
    if (!ts.isBindingElement(declaration)) {
      const { initializer } = declaration as { initializer?: ts.Expression };
      return initializer && this.of(initializer);
    }
    const holder = declaration.parent.parent;
    const owner = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    return owner && this.ofMember(owner, elementKey(declaration));
  }

  private ofParameter(parameter: ts.ParameterDeclaration): TypeNames | undefined {
    const { parent: fn, initializer } = parameter;
    const method = methodCall(fn.parent);
    if (method?.name === 'then' && method.args[0] === fn) return this.ofPromised(method.receiver);
    if (!this.asksCallers) return undefined;
    return this.ofAll([...this.resolver.argumentsFor(parameter), ...(initializer ? [initializer] : [])]);
  }

  private declarationOf(node: ts.Expression): ts.Node | undefined {
    const { resolver } = this;
    if (isAccess(node)) return resolver.memberShownBy(node);
    return importedBy(ts, resolver.scopesAt(node), node) ? undefined : bindingOf(node)?.declaration;
  }
}
