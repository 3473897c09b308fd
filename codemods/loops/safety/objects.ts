// What can happen to the objects of a class, besides the assignments that name a field.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { callsIn, nodesIn } from '../../../src/semantics/file-facts.ts';
import { isChanged } from '../../../src/syntax/identifiers.ts';
import { baseOf, isAccess, isThis } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { contains, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';

const classesIn = perObject((file: ts.SourceFile) => nodesIn(file).filter(ts.isClassLike));

/** The class, and those of this file whose code may run on its objects. */
export function familyOf(context: RuleContext, owner: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  return classesIn(context.file).filter(
    (other) => lineageOf(context, owner).has(other) || lineageOf(context, other).has(owner),
  );
}

/** The class and all that it extends. The last may be an expression that this file does not define. */
function lineageOf(context: RuleContext, owner: ts.ClassLikeDeclaration): Set<ts.Node> {
  const line = new Set<ts.Node>([owner]);
  for (const node of line) {
    const base = ts.isClassLike(node) ? baseOf(node) : undefined;
    if (base) line.add(context.scopes.definitionOf(base));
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
    .filter((node) => isChanged(ts, node))
    .filter(({ argumentExpression: key }) => !ts.isLiteralExpression(key))
    .map(({ expression }) => expression),
]);

/** Whether the file writes by computed key, `Object.assign` or `Reflect` to what may be an object of the class. */
export function mayBeOverwritten(context: RuleContext, owner: ts.ClassLikeDeclaration): boolean {
  const family = familyOf(context, owner);
  return writtenByKey(context.file).some((target) => {
    const value = context.scopes.definitionOf(target);
    if (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return false;
    if (ts.isNewExpression(value))
      return family.some((each) => each === context.scopes.definitionOf(value.expression));
    // What `this` holds is not `this`, unless the object was handed on.
    const isHeld = ts.isPropertyAccessExpression(value) && isThis(value.expression);
    return !isHeld || isExposed(context, owner);
  });
}

/** Whether this file hands an object of the class to other code, as it does to a base class or a decorator too. */
export function isExposed(context: RuleContext, owner: ts.ClassLikeDeclaration): boolean {
  const family = familyOf(context, owner);
  if (![...lineageOf(context, owner)].every(ts.isClassLike) || family.some((each) => ts.getDecorators(each)))
    return true;
  const isInstance = (node: ts.Node): node is ts.Expression =>
    isThis(node)
      ? family.some((each) => contains(each, node))
      : ts.isNewExpression(node) &&
        family.some((each) => each === context.scopes.definitionOf(node.expression));
  return nodesIn(context.file).some((node) => isInstance(node) && isHandedOn(node));
}

/** Using a member, and giving the object to the caller or an importer, leave it with code that its type binds. */
function isHandedOn(object: ts.Expression, seen = new Set<ts.Node>()): boolean {
  const outer = wrapped(ts, object);
  const { parent } = outer;
  if (isAccess(parent)) return parent.expression !== outer;
  if (ts.isVariableDeclaration(parent)) {
    if (!ts.isIdentifier(parent.name) || seen.has(parent)) return false;
    seen.add(parent);
    const { references } = bindingOf(parent.name)!;
    return references.some(({ node, inType }) => !inType && isHandedOn(node, seen));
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
  return ts.isPropertyAccessExpression(method) && isThis(method.expression);
}
