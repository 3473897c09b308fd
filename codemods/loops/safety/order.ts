// A for…of takes its element before the body starts. This decides whether anyone could tell.
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { perObject } from '../../../src/syntax/once.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { isClosure, isWrapper, ownerOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { incremented } from '../edit/update.ts';
import { assignmentOf, keywordOf } from '../match/statements.ts';
import { REFUSALS } from '../refusals.ts';
import { isCaptured } from './captures.ts';
import { isFixedField, isSealedField, isSwappedMember, isUntouchedField } from './fields.ts';
import { isOpenToOthers, othersMayWrite } from './stability.ts';

const { SyntaxKind } = ts;

/** The nodes that lead from the loop's body down to `node`. */
export function pathTo(node: ts.Node, loop: ts.IterationStatement): ts.Node[] {
  return node === loop.statement ? [] : [...pathTo(node.parent, loop), node];
}

/** Why `child` might not run exactly once whenever its parent does. */
function detourAt(child: ts.Node): string | undefined {
  const { parent } = child;
  if (isClosure(ts, parent) || ts.isClassLike(parent)) return REFUSALS.nextInClosure;
  if (ts.isIterationStatement(parent, false)) {
    const once = ts.isForStatement(parent)
      ? parent.initializer
      : (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) && parent.expression;
    return child === once ? undefined : REFUSALS.nextInLoop;
  }
  const isConditional =
    ((ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isOptionalChain(parent)) &&
      child !== parent.expression) ||
    (ts.isConditionalExpression(parent) && child !== parent.condition) ||
    (ts.isBinaryExpression(parent) &&
      child === parent.right &&
      SHORT_CIRCUITS.has(parent.operatorToken.kind)) ||
    ts.isBindingElement(parent);
  return isConditional ? REFUSALS.nextConditional : undefined;
}

const SHORT_CIRCUITS = new Set([
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
]);

/** Nodes that evaluate nothing before the one operand that `detourAt` lets through. */
const TRANSPARENT = new Set([
  SyntaxKind.AwaitExpression,
  SyntaxKind.YieldExpression,
  SyntaxKind.TypeOfExpression,
  SyntaxKind.VoidExpression,
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.PostfixUnaryExpression,
  SyntaxKind.PropertyAccessExpression,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.SpreadElement,
  SyntaxKind.SpreadAssignment,
  SyntaxKind.TemplateSpan,
  SyntaxKind.ExpressionStatement,
  SyntaxKind.ReturnStatement,
  SyntaxKind.ThrowStatement,
  SyntaxKind.VariableStatement,
  SyntaxKind.VariableDeclaration,
  SyntaxKind.LabeledStatement,
  SyntaxKind.IfStatement,
  SyntaxKind.SwitchStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ForInStatement,
]);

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
  obstacleBefore(node: ts.Node): string | undefined {
    const path = pathTo(node, this.loop);
    const detour = path.map(detourAt).find(Boolean);
    return detour ?? (path.every((step) => this.comesFirst(step)) ? undefined : REFUSALS.effectBeforeNext);
  }

  /** Whether all that the parent evaluates before `child` is harmless. */
  private comesFirst(child: ts.Node): boolean {
    const { parent } = child;
    const earlier = <T extends ts.Node>(list: readonly T[] = []): T[] =>
      list.filter(({ end }) => end <= child.pos);
    if (isWrapper(ts, parent) || TRANSPARENT.has(parent.kind)) return true;
    if (ts.isBlock(parent)) return earlier(parent.statements).every((each) => this.statement(each));
    if (ts.isVariableDeclarationList(parent))
      return earlier(parent.declarations).every((each) => this.statement(each));
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      if (child === parent.expression) return true;
      return this.callee(parent.expression) && earlier(parent.arguments).every((each) => this.value(each));
    }
    if (ts.isElementAccessExpression(parent))
      return child === parent.expression || this.value(parent.expression);
    if (ts.isBinaryExpression(parent)) {
      if (child === parent.left) return true;
      return parent.operatorToken.kind === SyntaxKind.EqualsToken
        ? this.target(parent.left)
        : this.value(parent.left);
    }
    if (ts.isPropertyAssignment(parent)) return !ts.isComputedPropertyName(parent.name);
    if (ts.isTemplateExpression(parent))
      return earlier(parent.templateSpans).every((each) => this.primitive(each.expression));
    if (!ts.isArrayLiteralExpression(parent) && !ts.isObjectLiteralExpression(parent)) return false;
    // As the pattern of an assignment, a literal is evaluated after the right side.
    if (isWritten(ts, parent)) return false;
    return earlier<ts.Node>(ts.isArrayLiteralExpression(parent) ? parent.elements : parent.properties).every(
      (each) => this.value(each),
    );
  }

  statement(node: ts.Node): boolean {
    if (this.erased.includes(ts.isExpressionStatement(node) ? node.expression : node)) return true;
    if (ts.isVariableStatement(node)) return this.statement(node.declarationList);
    if (ts.isVariableDeclarationList(node)) return node.declarations.every((each) => this.statement(each));
    if (ts.isExpressionStatement(node)) return this.value(node.expression);
    if (ts.isVariableDeclaration(node)) {
      if (!node.initializer) return true;
      const keyword = keywordOf(node.parent as ts.VariableDeclarationList);
      const isHidden = keyword === 'var' ? this.unwatched(node.name) : keyword !== 'using';
      return isHidden && ts.isIdentifier(node.name) && this.value(node.initializer);
    }
    return ts.isEmptyStatement(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
  }

  private value(written: ts.Node): boolean {
    const node = unwrap(ts, written as ts.Expression) as ts.Node;
    if (isPrimitiveLiteral(node) || node.kind === SyntaxKind.ThisKeyword) return true;
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return true;
    if (ts.isIdentifier(node)) return this.local(node);
    if (ts.isPropertyAccessExpression(node)) return this.field(node, isSealedField);
    if (ts.isArrayLiteralExpression(node)) return node.elements.every((each) => this.value(each));
    if (ts.isObjectLiteralExpression(node)) return node.properties.every((each) => this.value(each));
    if (ts.isShorthandPropertyAssignment(node)) return this.local(node.name);
    if (ts.isPropertyAssignment(node))
      return !ts.isComputedPropertyName(node.name) && this.value(node.initializer);
    const assignment = assignmentOf(node as ts.Expression);
    if (assignment) return this.unwatched(assignment.left) && this.value(assignment.right);
    return this.primitive(node as ts.Expression);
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
      ownerOf(ts, binding.identifier) === owner &&
      !isCaptured(binding, this.loop)
    );
  }

  private local(node: ts.Identifier): boolean {
    const binding = this.context.scopes.resolve(node);
    if (!binding) return node.text === 'undefined';
    if (isOpenToOthers(this.context, node, this.loop)) this.unproven.push(node);
    return !othersMayWrite(this.context, node, this.loop);
  }

  private field(node: ts.PropertyAccessExpression, isShown: typeof isSealedField): boolean {
    if (!isFixedField(this.context, node, this.loop)) return false;
    if (!isShown(this.context, node, this.loop)) this.unproven.push(node);
    return true;
  }

  /** Looking up a function or a method is taken to be harmless, unless the file assigns it or has a getter for it. */
  private callee(written: ts.Expression): boolean {
    const node = unwrap(ts, written);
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

  private target(written: ts.Expression): boolean {
    const node = unwrap(ts, written);
    if (ts.isPropertyAccessExpression(node)) return this.value(node.expression);
    return (
      !ts.isElementAccessExpression(node) ||
      (this.value(node.expression) && this.primitive(node.argumentExpression))
    );
  }

  /** Turning anything else into a string or a number may run its own code. */
  private primitive(written: ts.Expression): boolean {
    const node = unwrap(ts, written);
    const counter = incremented(node);
    if (counter) return this.unwatched(counter) && this.primitive(counter);
    if (ts.isBinaryExpression(node)) {
      const operator = node.operatorToken.getText();
      const isArithmetic =
        /^[-+*]$/.test(operator) || (/^[-+*]=$/.test(operator) && this.unwatched(node.left));
      return isArithmetic && this.primitive(node.left) && this.primitive(node.right);
    }
    if (!ts.isIdentifier(node)) return isPrimitiveLiteral(node);
    const binding = this.context.scopes.resolve(node);
    return !!binding && holdsPrimitive(binding) && this.local(node);
  }
}

function isPrimitiveLiteral(node: ts.Node): boolean {
  const keywords = [SyntaxKind.TrueKeyword, SyntaxKind.FalseKeyword, SyntaxKind.NullKeyword];
  return ts.isStringLiteralLike(node) || ts.isNumericLiteral(node) || keywords.includes(node.kind);
}

const holdsPrimitive = perObject(({ declaration, declarations, references }: Binding): boolean => {
  if (declarations.length > 1 || !(ts.isVariableDeclaration(declaration) || ts.isParameter(declaration)))
    return false;
  const { type, initializer } = declaration;
  if (type) return type.kind === SyntaxKind.StringKeyword || type.kind === SyntaxKind.NumberKeyword;
  if (ts.isParameter(declaration) || !initializer || !isPrimitiveLiteral(initializer)) return false;
  return references.every(({ node, writes }) => {
    const { parent } = wrapped(ts, node);
    if (!writes || ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) return true;
    if (!ts.isBinaryExpression(parent)) return false;
    const { kind } = parent.operatorToken;
    return kind !== SyntaxKind.EqualsToken && !SHORT_CIRCUITS.has(kind);
  });
});
