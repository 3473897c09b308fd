// A for…of takes its element before the body starts. This decides whether anyone could tell.
import { constantOf } from '../../../src/semantics/expressions.ts';
import { type Effect, effectsIn, givesPrimitive } from '../../../src/semantics/effects.ts';
import { evaluatedBefore, frequencyOf } from '../../../src/semantics/order.ts';
import { perObject } from '../../../src/syntax/once.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { keywordOf, ownerOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { REFUSALS } from '../refusals.ts';
import { isFixedField, isSealedField, isSwappedMember, isUntouchedField } from './fields.ts';
import { isOpenToOthers, othersMayWrite } from './stability.ts';

const { SyntaxKind } = ts;

/** The nodes that lead from the loop's body down to `node`. */
export function pathTo(node: ts.Node, body: ts.Statement): ts.Node[] {
  return node === body ? [] : [...pathTo(node.parent, body), node];
}

const DETOURS = {
  once: undefined,
  maybe: REFUSALS.nextConditional,
  repeatedly: REFUSALS.nextInLoop,
  later: REFUSALS.nextInClosure,
};

/** Code that may trade places with a `next()`: it has no effect that shows, and reads nothing that `next()` can change. */
export class Harmless {
  /** What was read on the assumption that code out of sight does not change it. */
  readonly unproven: ts.Expression[] = [];

  constructor(
    private readonly context: RuleContext,
    private readonly loop: ts.IterationStatement,
    /** Whether it also trades places with a pause, in which any other task may run. */
    private readonly crossesPause = false,
    /** What the rewrite removes. */
    private readonly erased: readonly ts.Node[] = [],
  ) {}

  /** Why `node` cannot move to the top of the loop's body. */
  obstacleBefore(node: ts.Node, body = this.loop.statement): string | undefined {
    const path = pathTo(node, body);
    const detour = path.map((step) => DETOURS[frequencyOf(ts, step)]).find(Boolean);
    const comesFirst = path.every((step) =>
      evaluatedBefore(ts, step)?.every(({ as, node }) => this[as](node)),
    );
    return detour ?? (comesFirst ? undefined : REFUSALS.effectBeforeNext);
  }

  statement(node: ts.Node): boolean {
    if (this.erased.includes(ts.isExpressionStatement(node) ? node.expression : node)) return true;
    if (ts.isVariableStatement(node)) return this.statement(node.declarationList);
    if (ts.isVariableDeclarationList(node)) return node.declarations.every((each) => this.statement(each));
    if (ts.isExpressionStatement(node)) return this.value(node.expression);
    if (ts.isVariableDeclaration(node)) {
      if (!node.initializer) return true;
      const keyword = keywordOf(ts, node.parent);
      const isHidden = keyword === 'var' ? this.unwatched(node.name) : keyword !== 'using';
      return isHidden && ts.isIdentifier(node.name) && this.value(node.initializer);
    }
    return ts.isEmptyStatement(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
  }

  private value(node: ts.Node): boolean {
    return effectsIn(ts, node).every((effect) => this.allows(effect));
  }

  private string(node: ts.Node): boolean {
    return this.value(node) && this.isPrimitive(node);
  }

  private allows(effect: Effect): boolean {
    switch (effect.kind) {
      case 'read':
        return !ts.isIdentifier(effect.node) || this.local(effect.node);
      case 'get':
        return ts.isPropertyAccessExpression(effect.node) && this.field(effect.node, isSealedField);
      case 'write':
        return this.unwatched(effect.node);
      case 'convert':
        return effect.operands.every((operand) => this.isPrimitive(operand));
      default:
        return false;
    }
  }

  /** A local that `next()` cannot read, and that nothing can read once `next()` has thrown. */
  private unwatched(name: ts.Node): boolean {
    const binding = ts.isIdentifier(name) ? this.context.scopes.resolve(name) : undefined;
    if (binding?.kind !== 'let' && binding?.kind !== 'var') return false;
    const owner = ownerOf(ts, this.loop);
    const guard = ts.findAncestor(this.loop, (node) => node === owner || ts.isTryStatement(node));
    return (
      ts.isFunctionLike(owner) &&
      guard === owner &&
      binding.owner === owner &&
      !binding.isCapturedFrom(this.loop)
    );
  }

  private local(node: ts.Identifier): boolean {
    const binding = this.context.scopes.resolve(node);
    if (!binding) return node.text === 'undefined';
    // Above its declaration, reading it throws.
    const isAbove = binding.owner === ownerOf(ts, node) && node.pos < binding.declaration.pos;
    if (isAbove && ['let', 'const', 'using', 'class'].includes(binding.kind)) return false;
    if (isOpenToOthers(this.context, node, this.loop)) this.unproven.push(node);
    return !othersMayWrite(this.context, node, this.loop);
  }

  private field(node: ts.PropertyAccessExpression, isShown: typeof isSealedField): boolean {
    if (!isFixedField(this.context, node, this.loop)) return false;
    if (!isShown(this.context, node, this.loop)) this.unproven.push(node);
    return true;
  }

  /** Looking up a function or a method is taken to be harmless, unless the file assigns it or has a getter for it. */
  private callee(written: ts.Node): boolean {
    const node = unwrap(ts, written as ts.Expression);
    if (ts.isPropertyAccessExpression(node) && isSwappedMember(this.context, node.name.text)) return false;
    const owner = ts.isPropertyAccessExpression(node) ? unwrap(ts, node.expression) : node;
    if (ts.isIdentifier(owner)) {
      const { context, loop } = this;
      const { component } = context.environment;
      // A global, or a member of a namespace, can be assigned as a property.
      const isExposed = isSwappedMember(context, owner.text) || component?.isSharedWithTemplate(owner);
      if ((isExposed && isOpenToOthers(context, owner, loop)) || component?.isReactive(owner))
        this.unproven.push(owner);
      return !othersMayWrite(context, owner, loop);
    }
    if (ts.isPropertyAccessExpression(owner))
      return this.field(owner, this.crossesPause ? isSealedField : isUntouchedField);
    return owner.kind === SyntaxKind.SuperKeyword || this.value(owner);
  }

  /** Turning anything else into a string or a number may run its own code. */
  private isPrimitive(node: ts.Node): boolean {
    const binding = this.context.scopes.bindingOf(node);
    return binding ? holdsPrimitive(binding) : givesPrimitive(ts, node as ts.Expression);
  }
}

const holdsPrimitive = perObject(({ declaration, declarations, initializer, writes }: Binding): boolean => {
  if (declarations.length > 1 || !(ts.isVariableDeclaration(declaration) || ts.isParameter(declaration)))
    return false;
  const { type } = declaration;
  if (type) return type.kind === SyntaxKind.StringKeyword || type.kind === SyntaxKind.NumberKeyword;
  // `count++` and `count += step` give a primitive, whatever they are given.
  const staysPrimitive = writes.every(({ node }) =>
    givesPrimitive(ts, wrapped(ts, node).parent as ts.Expression),
  );
  return !!initializer && !!constantOf(initializer) && staysPrimitive;
});
