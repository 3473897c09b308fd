// Where a variable that holds chains is assigned, and which of those assignments a use can see.
import { reachingWrites } from '../../src/semantics/paths.ts';
import { mayRepeat } from '../../src/semantics/order.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import { contains, hasModifier, ownerOf, wrapped } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { refusals } from '../ir/refusals.ts';
import type { Assignment, ChainVariable, VariableUse } from './chain.ts';

/** As the user knows it: the variables of an inlined function have new names. */
export function writtenName({ identifier }: Binding): string {
  return identifier.getText();
}

/** `variable = value;` as a whole statement. */
export interface Write {
  readonly statement: ts.Statement;
  readonly value: ts.Expression;
}

function writeAt({ ts }: FileContext, target: ts.Identifier): Write | undefined {
  const { parent } = target;
  if (!ts.isBinaryExpression(parent) || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken)
    return undefined;
  const statement = wrapped(ts, parent).parent;
  return ts.isExpressionStatement(statement) ? { statement, value: parent.right } : undefined;
}

/** The expressions that a variable is plainly given. */
export function valuesOf(context: FileContext, { declaration, writes }: Binding): ts.Expression[] {
  if (!context.ts.isVariableDeclaration(declaration)) return [];
  const values = writes.map(({ node }) => writeAt(context, node)?.value);
  return [declaration.initializer, ...values].filter((value) => !!value);
}

/** The statement that declares the variable and nothing else. */
export function declarationOf({ ts }: FileContext, binding: Binding): ts.VariableStatement {
  const statement = binding.declaration.parent.parent;
  if (!ts.isVariableStatement(statement) || statement.declarationList.declarations.length > 1)
    throw refusals.declaredWithOthers(writtenName(binding));
  if (hasModifier(ts, statement, ts.SyntaxKind.ExportKeyword))
    throw refusals.variableExported(writtenName(binding));
  return statement;
}

/** With no loop or function around any of them, writes run in source order, and the last one that ran counts. */
export function writesTo(context: FileContext, { binding, start, isPacked }: ChainVariable): Write[] {
  return binding.writes.map(({ node }) => {
    const write = writeAt(context, node);
    const isInOrder =
      start.pos <= node.pos && contains(start.parent, node) && !mayRepeat(context.ts, node, start.parent);
    if (!write || !isInOrder || isPacked) throw refusals.assignedElsewhere(writtenName(binding));
    return write;
  });
}

/** Throws unless the variable's flags and arguments are there to be read at `use`. */
export function checkUse(context: FileContext, { variable, use }: VariableUse): void {
  const { ts } = context;
  const { binding, start, call, isPacked } = variable;
  const isInClosure = ownerOf(ts, use) !== ownerOf(ts, binding.identifier);
  if (isInClosure && binding.isReassigned) throw refusals.assignedElsewhere(writtenName(binding));
  if (isInClosure && isPacked) throw refusals.storedInScript(writtenName(binding));
  const isEarly = call ? use.pos < start.pos : isInClosure ? contains(start, use) : use.pos < start.end;
  // In a `switch`, a later case can be entered past the declaration.
  if (isEarly || !contains(start.parent, use)) throw refusals.usedEarly(writtenName(binding));
}

export function isOnlyUse({ ts }: FileContext, { variable: { binding }, use }: VariableUse): boolean {
  return binding.references.length === 1 && ownerOf(ts, use) === ownerOf(ts, binding.identifier);
}

/** The assignments that may be the last before `use`, in order. If none of the others ran, the first one did. */
export function assignmentsBefore({ ts }: FileContext, { variable, use }: VariableUse): Assignment[] {
  const { assignments, start } = variable;
  const nodes = assignments.map(({ node }) => node);
  const reaching = nodes.length > 1 ? reachingWrites(ts, start.parent, nodes, use) : nodes;
  const possible = assignments.filter(({ node }) => reaching.includes(node));
  if (!possible[0]?.expression) throw refusals.notAlwaysAChain();
  return possible;
}
