// Whether a function's code means the same in another place, and how much of it may be copied.
import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { isInType, isReference } from '../../src/syntax/identifiers.ts';
import { contains, findNode, isClosure, isDirective, isInside, walk } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';
import { receiverOf } from './callbacks.ts';

/** The most syntax nodes that are copied for one chain or call, with all that its copies copy in turn. */
const MOST_NODES = 2000;

/**
 * Two copies of a tagged template pass two different arrays of strings; two copies of a class share the variables
 * that TypeScript makes for it.
 */
export function isUnique(ts: Compiler, node: ts.Node): boolean {
  return ts.isTaggedTemplateExpression(node) || ts.isClassLike(node);
}

/** What a call counts for, however short its function: each source and check is written out at length. */
export const COST_OF_CALL = 60;

export class Budget {
  private readonly spent = new Map<ts.Node, number>();

  constructor(private readonly context: FileContext) {}

  /** Throws a `Refusal` unless `destination` may have one more copy of `code`. */
  spend(code: ts.Node, destination: ts.Node, overhead = 0): void {
    const refusal = this.charge(code, destination, overhead);
    if (refusal) throw refusal;
  }

  /** The same, for a function that can be called instead. */
  allows(fn: ts.Node, destination: ts.Node): boolean {
    return !this.charge(fn, destination, COST_OF_CALL);
  }

  private charge(code: ts.Node, destination: ts.Node, overhead: number): Refusal | undefined {
    const { ts, copies } = this.context;
    if (findNode(code, (node) => isUnique(ts, node))) return refusals.notRepeatable();
    const payer = copies.findHolder(destination, (holder) => !copies.isCopy(holder))!;
    let spent = (this.spent.get(payer) ?? 0) + overhead;
    walk(code, () => ++spent <= MOST_NODES);
    this.spent.set(payer, spent);
    return spent > MOST_NODES ? refusals.tooLarge() : undefined;
  }
}

/** The identifiers in a function that use a variable from outside it. */
export function freeVariablesOf({ ts, scopes, file }: FileContext, fn: ts.Node): ts.Identifier[] {
  const free: ts.Identifier[] = [];
  walk(fn, (node) => {
    if (!ts.isIdentifier(node) || !isReference(ts, node) || isInType(ts, node)) return;
    const scope = scopes.resolve(node)?.scope ?? file;
    if (scope === file || !contains(fn, scope)) free.push(node);
  });
  return free;
}

/** Why the body of `fn` would mean something else at `destination`. */
export function movingHazard(context: FileContext, fn: ts.Node, destination: ts.Node): Refusal | undefined {
  const { ts, scopes, copies } = context;
  const hidden = freeVariablesOf(context, fn).find(
    (node) => !copies.isRespelt(node) && copies.lookup(node.text, destination) !== scopes.resolve(node),
  );
  if (hidden) return refusals.hiddenName(hidden.text);
  // One part of a namespace or an enum also sees the members of the others, which scopes do not show.
  const merged = copies.findHolder(
    destination,
    (holder) =>
      (ts.isModuleDeclaration(holder) || ts.isEnumDeclaration(holder)) &&
      ts.isIdentifier(holder.name) &&
      scopes.resolve(holder.name)!.declarations.length > 1 &&
      !contains(holder, fn),
  );
  if (merged) return refusals.mergedNamespace();
  if (isStrict(context, fn) !== isStrict(context, destination)) return refusals.otherMode();

  const around = (node: ts.Node, test: (holder: ts.Node) => boolean): ts.Node | undefined =>
    copies.findHolder(node, test);
  const differs = (node: ts.Node): boolean => {
    if (ts.isLabeledStatement(node))
      return !!around(
        destination,
        (outer) => ts.isLabeledStatement(outer) && outer.label.text === node.label.text,
      );
    if (ts.isPrivateIdentifier(node))
      return around(fn, ts.isClassLike) !== around(destination, ts.isClassLike);
    const isInherited =
      (node.kind === ts.SyntaxKind.ThisKeyword || ts.isMetaProperty(node)) &&
      ts.isArrowFunction(fn) &&
      !copies.isRespelt(node) &&
      receiverOf(ts, node) === receiverOf(ts, fn);
    return isInherited && finalReceiverOf(context, fn) !== finalReceiverOf(context, destination);
  };
  const changed = findNode(fn, differs);
  return changed && refusals.hiddenName((ts.isLabeledStatement(changed) ? changed.label : changed).getText());
}

/** What gives `this` its value at `node` once the file is fused, and inlined functions are gone. */
function finalReceiverOf({ ts, copies, file }: FileContext, node: ts.Node): ts.Node {
  const child = copies.findHolder(node, (inner) => {
    const holder = copies.holderOf(inner);
    if (!holder || copies.isRoot(holder)) return false;
    return isClosure(ts, holder) && !ts.isArrowFunction(holder) && isInside(ts, inner);
  });
  return child?.parent ?? file;
}

function isStrict({ ts, copies, file }: FileContext, node: ts.Node): boolean {
  const turnsOn = (holder: ts.Node): boolean => {
    const { statements } = (
      ts.isFunctionLike(holder) ? ((holder as ts.FunctionDeclaration).body ?? {}) : {}
    ) as Partial<ts.Block>;
    for (const statement of holder === file ? file.statements : (statements ?? [])) {
      if (!isDirective(ts, statement)) break;
      if (/^.use strict.;?$/.test(statement.getText())) return true;
    }
    return ts.isClassLike(holder);
  };
  return ts.isExternalModule(file) || !!copies.findHolder(node, turnsOn);
}
