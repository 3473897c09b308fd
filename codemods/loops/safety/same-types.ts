// An adapter infers the element's type from the cursor as it is before the loop, with nothing to say what is wanted.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { unionParts } from '../../../src/syntax/nodes.ts';
import { twinIn } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { incremented } from '../edit/update.ts';
import { shown, withoutAwait } from '../match/cursor.ts';
import {
  type DeclaredCall,
  declaredCall,
  declaredResult,
  hidesMember,
  knownTypes,
} from '../match/members.ts';
import { partOf } from '../match/results.ts';
import { remainingUses, type SteppedLoop, valueReads } from '../match/stepped-loop.ts';
import { REFUSALS } from '../refusals.ts';
import { type CursorRewrite, type Proof, PROVEN, type SteppedRewrite } from './proof.ts';
import { losesNarrowing } from './narrowing.ts';

export const sameTypes: Proof = (context, rewrite) => {
  const call = declaredCall(context, rewrite.take);
  if (!call) return PROVEN;
  if (rewrite.kind === 'results' && hidesMember(context, rewrite.take))
    return { refusal: REFUSALS.nextHidden };
  const isShown =
    rewrite.kind === 'cursor'
      ? keepsElement(context, rewrite, call)
      : (rewrite.kind === 'results' ? keepsValue : keepsRead)(context, rewrite, call);
  if (!isShown)
    return { assumption: `nothing depends on the type that ${shown(rewrite.take)} has in this place` };
  return rewrite.kind === 'elements' && mayLackInferredGuards(context)
    ? { assumption: 'TypeScript 5.5 or later compiles this file' }
    : PROVEN;
};

/** The check does not narrow the cursor. Overloads are no matter, as the protocol then spells the call out. */
function keepsElement(context: RuleContext, { check }: CursorRewrite, call: DeclaredCall): boolean {
  const { checker, cursor } = call;
  const checked = declaredCall(context, check)!.cursor;
  return !isGeneric(call) && checker.getTypeAtLocation(checked) === checker.getTypeAtLocation(cursor);
}

function keepsValue(
  context: RuleContext,
  { take, isAsync, stepped }: SteppedRewrite,
  call: DeclaredCall,
): boolean {
  const { checker, cursor, signatures } = call;
  // The adapter sees the last overload, and the manual call the first that needs no argument.
  const called = checker.getResolvedSignature(cursor.parent.parent as ts.CallExpression);
  const seen = signatures.at(-1);
  if (called && seen && called.getReturnType() !== seen.getReturnType()) return false;

  const results = declaredResult(context, take);
  const typesOf = (key: string, among: readonly ts.Type[]): ts.Type[] =>
    among.flatMap((result) => result.getProperty(key) ?? []).map((member) => checker.getTypeOfSymbol(member));
  const values = typesOf('value', results);
  const yielded = results.filter(
    (result) =>
      !typesOf('done', [result]).some(
        (done) => !isAny(done) && checker.isTypeAssignableTo(done, checker.getTrueType()),
      ),
  );
  if (values.length > 0 && !takesItsWrites(context, stepped, typesOf('value', yielded))) return false;
  // TypeScript takes a `for await` to await each value, though it does not.
  if (isAsync && values.some((value) => value.getProperty('then'))) return false;
  // Without strictNullChecks, `!done` does not narrow, and the `any` of the last result hides the element's type.
  const use = firstUseOfValue(stepped);
  const wasAny = !!use && isAny(checker.getTypeAtLocation(twinIn(cursor.getSourceFile(), use)!));
  return !wasAny || values.every(isAny);
}

function firstUseOfValue(stepped: SteppedLoop): ts.Node | undefined {
  const { name } = stepped.declaration;
  if (ts.isIdentifier(name)) return valueReads(stepped)?.[0];
  const value = partOf(name, 'value')?.name;
  return value && ts.isIdentifier(value) ? remainingUses(stepped, bindingOf(value)!)[0]?.node : undefined;
}

/** The call moves into a callback, which keeps its meaning, but in which only a constant stays narrowed. */
function keepsRead(
  context: RuleContext,
  { loop, take, stepped }: SteppedRewrite,
  call: DeclaredCall,
): boolean {
  const { checker } = call;
  const types = knownTypes(context);
  const typeAt = (node: ts.Node): ts.Type => checker.getTypeAtLocation(twinIn(types.file, node)!);
  const { type: annotation } = stepped.declaration;
  const moved = withoutAwait(take).node;
  if ((isGeneric(call) && !annotation) || losesNarrowing(context, types, loop, moved)) return false;

  const read = typeAt(take.node);
  const element = annotation ? typeAt(annotation) : read;
  // The adapter's signature takes neither of these out of the element's type, as a test does.
  const isVague = ({ flags }: ts.Type): boolean => !!(flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Void));
  if (unionParts(element).some(isVague)) return false;
  if (annotation && !isAny(read)) {
    // The annotation becomes that of the callback's result: no assignment narrows it, and an awaited one is a promise.
    if (element.isUnion() && !checker.isTypeAssignableTo(element, read)) return false;
    if (take.awaited && typeAt(moved) === read) return false;
  }
  return takesItsWrites(context, stepped, [checker.getNonNullableType(element)]);
}

/** The new variable is declared as an element. The old one could also hold the end, or anything if it had no type. */
function takesItsWrites(context: RuleContext, stepped: SteppedLoop, elements: readonly ts.Type[]): boolean {
  const { program, file } = knownTypes(context);
  const checker = program.getTypeChecker();
  const fits = ({ parent: write }: ts.Node): boolean =>
    (ts.isBinaryExpression(write) || !!incremented(write)) &&
    elements.some((element) =>
      checker.isTypeAssignableTo(checker.getTypeAtLocation(twinIn(file, write)!), element),
    );
  return stepped.variables
    .flatMap((variable) => remainingUses(stepped, variable))
    .every(({ node, writes }) => !writes || fits(node));
}

/** Its result may depend on the type that the place of the call wants. */
function isGeneric({ signatures }: DeclaredCall): boolean {
  return signatures.some(({ typeParameters }) => typeParameters);
}

function isAny({ flags }: ts.Type): boolean {
  return !!(flags & ts.TypeFlags.Any);
}

/** An older compiler does not see that `(x) => x !== null` narrows the element. */
function mayLackInferredGuards({ environment }: RuleContext): boolean {
  return /^(?:[\^~]?[1-4]\.|~?5\.[0-4]\.)/.test(environment.needs?.()?.dependencies.get('typescript') ?? '');
}
