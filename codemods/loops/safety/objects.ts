// What can happen to the objects of a class, besides the assignments that name a field.
import { callsIn, nodesIn } from '../../../src/semantics/file-facts.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { contains, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';

const classesIn = perObject((file: ts.SourceFile) => nodesIn(file).filter(ts.isClassLike));

/** The class, and those of this file whose code may run on its objects. */
export function familyOf(context: RuleContext, owner: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  return classesIn(context.file).filter(
    (other) => lineOf(context, owner).has(other) || lineOf(context, other).has(owner),
  );
}

/** The class and all that it extends. The last may be an expression that this file does not define. */
function lineOf(context: RuleContext, owner: ts.ClassLikeDeclaration): Set<ts.Node> {
  const line = new Set<ts.Node>([owner]);
  for (const node of line) {
    const clauses = ts.isClassLike(node) ? node.heritageClauses : undefined;
    const base = clauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (base) line.add(context.scopes.definitionOf(base.expression));
  }
  return line;
}

const WRITES_BY_KEY =
  /^(?:Object\.(?:assign|definePropert(?:y|ies))|Reflect\.(?:set|defineProperty|deleteProperty))$/;

/** The objects whose fields the file writes without naming them. */
const writtenByKey = perObject((file: ts.SourceFile): ts.Expression[] => [
  ...callsIn(file).flatMap((call) =>
    WRITES_BY_KEY.test(call.expression.getText()) ? call.arguments.slice(0, 1) : [],
  ),
  ...nodesIn(file)
    .filter(ts.isElementAccessExpression)
    .filter((node) => isWritten(ts, node) || ts.isDeleteExpression(wrapped(ts, node).parent))
    .filter(({ argumentExpression: key }) => !ts.isLiteralExpression(key))
    .map(({ expression }) => expression),
]);

/** Whether the file writes by computed key, `Object.assign` or `Reflect` to what may be an object of the class. */
export function mayBeOverwritten(context: RuleContext, owner: ts.ClassLikeDeclaration): boolean {
  const family = familyOf(context, owner);
  return writtenByKey(context.file).some((target) => {
    const value = context.scopes.definitionOf(target);
    if (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return false;
    if (ts.isNewExpression(value)) return isMadeBy(context, family, value);
    // What `this` holds is not `this`, unless the object was handed on.
    const isHeld =
      ts.isPropertyAccessExpression(value) && value.expression.kind === ts.SyntaxKind.ThisKeyword;
    return !isHeld || isExposed(context, owner);
  });
}

/** Whether this file hands an object of the class to other code, as it does to a base class or a decorator too. */
export function isExposed(context: RuleContext, owner: ts.ClassLikeDeclaration): boolean {
  const family = familyOf(context, owner);
  if (![...lineOf(context, owner)].every(ts.isClassLike) || family.some((each) => ts.getDecorators(each)))
    return true;
  const isInstance = (node: ts.Node): node is ts.Expression =>
    node.kind === ts.SyntaxKind.ThisKeyword
      ? family.some((each) => contains(each, node))
      : ts.isNewExpression(node) && isMadeBy(context, family, node);
  return nodesIn(context.file).some((node) => isInstance(node) && isHandedOn(context, node));
}

function isMadeBy(
  context: RuleContext,
  family: readonly ts.Node[],
  { expression }: ts.NewExpression,
): boolean {
  return family.includes(context.scopes.definitionOf(expression));
}

/** Using a member, and giving the object to the caller or an importer, leave it with code that its type binds. */
function isHandedOn(context: RuleContext, object: ts.Expression, seen = new Set<ts.Node>()): boolean {
  const outer = wrapped(ts, object);
  const { parent } = outer;
  if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent))
    return parent.expression !== outer;
  if (ts.isVariableDeclaration(parent)) {
    if (!ts.isIdentifier(parent.name) || seen.has(parent)) return false;
    seen.add(parent);
    const { references } = context.scopes.resolve(parent.name)!;
    return references.some(({ node, inType }) => !inType && isHandedOn(context, node, seen));
  }
  if (ts.isCallExpression(parent)) return !bindsOwnMethod(parent);
  const staysClose = [
    ts.isReturnStatement,
    ts.isExpressionStatement,
    ts.isExportAssignment,
    ts.isExportSpecifier,
  ];
  return !staysClose.some((test) => test(parent));
}

/** `this.method.bind(this)` */
function bindsOwnMethod({ expression: callee }: ts.CallExpression): boolean {
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== 'bind') return false;
  const method = unwrap(ts, callee.expression);
  return ts.isPropertyAccessExpression(method) && method.expression.kind === ts.SyntaxKind.ThisKeyword;
}
