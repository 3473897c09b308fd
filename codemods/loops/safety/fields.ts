// Which fields keep their value while other code runs.
import { addToGroup } from '../../../src/runtime/shared.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { isChanged } from '../../../src/syntax/identifiers.ts';
import { constructorOf, isAccess, isThis, memberAround } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { findNode, findSuspension, ownerOf, unwrap, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { familyOf, isExposed, mayBeOverwritten } from './objects.ts';

export function hasGetter({ file }: RuleContext, name: string): boolean {
  return fieldsOf(file).computed.has(name);
}

/** Whether the file assigns a field of this name in the loop, or anywhere but in a constructor. */
export function isAssignedField({ file }: RuleContext, name: string, loop: ts.Node): boolean {
  return fieldsOf(file).changing.has(name) || !!findNode(loop, (node) => writtenField(node) === name);
}

/** Whether the file has a getter of this name, or swaps such a member on a living object, as state machines do. */
export function isSwappedMember(context: RuleContext, name: string): boolean {
  const isLiving = (owner: ts.Expression): boolean => !/(?:\.prototype|\bexports)$/.test(owner.getText());
  return hasGetter(context, name) || !!fieldsOf(context.file).changing.get(name)?.some(isLiving);
}

/** `this.name`, which the class sets as it makes the object, and which no assignment of this file names again. */
export function isFixedField(
  context: RuleContext,
  access: ts.PropertyAccessExpression,
  loop: ts.Node,
): boolean {
  const { text } = access.name;
  return !hasGetter(context, text) && !isAssignedField(context, text, loop) && settersOf(access).length > 0;
}

/** A fixed field that this file does not replace under a computed name either. */
export function isUntouchedField(
  context: RuleContext,
  access: ts.PropertyAccessExpression,
  loop: ts.Node,
): boolean {
  if (!isFixedField(context, access, loop)) return false;
  const owner = classOf(access)!;
  // A constructor that starts the loop goes on when the loop pauses.
  const setters = familyOf(context, owner).flatMap(
    (member) => classFields(member).get(access.name.text) ?? [],
  );
  if (findSuspension(ts, loop) && setters.filter(givesValue).length > 1) return false;
  if (setters.some((setter) => isManaged(context, setter))) return false;
  return ts.isPrivateIdentifier(access.name) || !mayBeOverwritten(context, owner);
}

/** A fixed field that other files cannot replace either: `#private`, or guarded by its type in an object kept close. */
export function isSealedField(
  context: RuleContext,
  access: ts.PropertyAccessExpression,
  loop: ts.Node,
): boolean {
  if (!isUntouchedField(context, access, loop)) return false;
  if (ts.isPrivateIdentifier(access.name)) return true;
  const guards = ts.ModifierFlags.Private | ts.ModifierFlags.Readonly;
  return (
    settersOf(access).some((setter) => flagsOf(setter) & guards) && !isExposed(context, classOf(access)!)
  );
}

/** The one value that a sealed field is ever given. */
export function sealedValue(
  context: RuleContext,
  access: ts.PropertyAccessExpression,
  loop: ts.Node,
): ts.Expression | undefined {
  const [setter, another] = settersOf(access).filter(givesValue);
  if (!setter || another || ts.isParameter(setter) || !isSealedField(context, access, loop)) return undefined;
  return ts.isPropertyDeclaration(setter)
    ? setter.initializer
    : (setter.parent as Partial<ts.BinaryExpression>).right;
}

/** A decorator or a rune may turn the field into an accessor, and an ambient field is defined somewhere else. */
function isManaged({ environment }: RuleContext, setter: ts.Node): boolean {
  return (
    (ts.canHaveDecorators(setter) && !!ts.getDecorators(setter)) ||
    !!(flagsOf(setter) & (ts.ModifierFlags.Ambient | ts.ModifierFlags.Abstract)) ||
    (ts.isPropertyDeclaration(setter) && !!environment.component?.isReactive(setter))
  );
}

function flagsOf(setter: ts.Node): ts.ModifierFlags {
  return ts.isExpression(setter)
    ? ts.ModifierFlags.None
    : ts.getCombinedModifierFlags(setter as ts.Declaration);
}

function givesValue(setter: ts.Node): boolean {
  return !ts.isPropertyDeclaration(setter) || !!setter.initializer;
}

function writtenField(node: ts.Node): string | undefined {
  if (!isAccess(node)) return undefined;
  if (!isChanged(ts, node)) return undefined;
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

/** By name alone: any object's field may be an alias of any other's. */
const fieldsOf = perObject((file: ts.SourceFile) => {
  /** For each name, the objects on which it is assigned. */
  const changing = new Map<string, ts.Expression[]>();
  const computed = new Set<string>();
  for (const node of nodesIn(file)) {
    if (ts.isGetAccessor(node)) computed.add(node.name.getText(file).replace(/['"[\]]/g, ''));
    const defined =
      ts.isCallExpression(node) && /\bdefineProperty$/.test(node.expression.getText()) && node.arguments[1];
    if (defined && ts.isStringLiteralLike(defined)) computed.add(defined.text);
    const name = writtenField(node);
    if (name !== undefined && !isSetByConstructor(node))
      addToGroup(changing, name, (node as ts.AccessExpression).expression);
  }
  return { changing, computed };
});

function isSetByConstructor(node: ts.Node): boolean {
  return isOnThis(node) && ts.isConstructorDeclaration(ownerOf(ts, node));
}

function isOnThis(node: ts.Node): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && isThis(unwrap(ts, node.expression));
}

/** For each field, the nodes that declare it in the class or set it in the constructor. */
const classFields = perObject((owner: ts.ClassLikeDeclaration) => {
  const fields = new Map<string, ts.Node[]>();
  for (const member of owner.members.filter(ts.isPropertyDeclaration))
    addToGroup(fields, member.name.getText(), member);
  const constructor = constructorOf(owner);
  if (!constructor) return fields;
  walk(constructor, (node) => {
    if (ts.isParameterPropertyDeclaration(node, constructor)) addToGroup(fields, node.name.text, node);
    const name = isSetByConstructor(node) ? writtenField(node) : undefined;
    if (name !== undefined) addToGroup(fields, name, node);
  });
  return fields;
});

/** The class whose object `this.name` belongs to. */
function classOf(access: ts.PropertyAccessExpression): ts.ClassLikeDeclaration | undefined {
  const member = memberAround(access);
  return isOnThis(access) && member && ts.isClassLike(member.parent) ? member.parent : undefined;
}

function settersOf(access: ts.PropertyAccessExpression): readonly ts.Node[] {
  const owner = classOf(access);
  return (owner && classFields(owner).get(access.name.text)) ?? [];
}
