// The variable in which a loop builds its result. A chain gives the result all at once, so nobody may see it grow.
import { mayRepeat } from '../../../src/semantics/order.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { contains, ownerOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { isOpenToOthers } from '../safety/stability.ts';
import { booleanOf, type Gathering, isUndefined, type Start } from './ending.ts';

export interface ResultVariable {
  readonly statement: ts.VariableStatement;
  readonly declaration: ts.VariableDeclaration;
  readonly binding: Binding;
  /** The uses after the loop. */
  readonly laterUses: Binding['references'];
}

export function resultOf(
  context: RuleContext,
  loop: ts.Statement,
  ending: Gathering,
): ResultVariable | undefined {
  const binding = context.scopes.bindingOf(ending.variable);
  if (binding?.declarations.length !== 1 || !ts.isVariableDeclaration(binding.declaration)) return undefined;
  const { declaration, identifier } = binding;
  const statement = declaration.parent.parent;
  const standsBefore =
    ts.isVariableStatement(statement) && statement.parent === loop.parent && statement.end <= loop.pos;
  if (!standsBefore || statement.modifiers || statement.declarationList.declarations.length > 1)
    return undefined;
  if (binding.kind === 'using' || !startsAs(context, declaration.initializer, ending.start)) return undefined;
  // With no value, a `var` keeps that of the last turn of an outer loop.
  if (binding.kind === 'var' && !binding.initializer && mayRepeat(ts, loop, binding.scope)) return undefined;
  const assigns = binding.writes.some(({ node }) => contains(loop, node));
  if ((assigns && binding.kind === 'const') || isOpenToOthers(context, identifier, loop)) return undefined;

  const isMachinery = (node: ts.Node): boolean =>
    ending.statements.some((each) => contains(each, node)) &&
    ![ending.key, ending.value].some((part) => part && contains(part, node));
  const laterUses = binding.references.filter(({ node }) => !isMachinery(node));
  const seesOnlyTheEnd = laterUses.every(({ node }) => runsAfter(node, loop, binding));
  return seesOnlyTheEnd ? { statement, declaration, binding, laterUses } : undefined;
}

function startsAs(context: RuleContext, value: ts.Expression | undefined, start: Start): boolean {
  if (start === 'undefined' || !value) return start === 'undefined' && isUndefined(context, value);
  if (start === '[]') return ts.isArrayLiteralExpression(value) && value.elements.length === 0;
  if (start === '0') return ts.isNumericLiteral(value) && value.text === '0';
  if (start === 'true' || start === 'false') return String(booleanOf(value)) === start;
  return (
    ts.isNewExpression(value) &&
    !value.arguments?.length &&
    context.scopes.globalOf(value.expression) === start
  );
}

/** Whether the use can run only once the loop has ended well. */
function runsAfter(use: ts.Node, loop: ts.Statement, { kind }: Binding): boolean {
  if (use.pos < loop.end || !contains(loop.parent, use)) return false;
  // A closure from an earlier turn of an outer loop shares a `var`, and a function declaration is hoisted.
  if (kind === 'var' && ownerOf(ts, use) !== ownerOf(ts, loop)) return false;
  const statement = ts.findAncestor(use, ({ parent }) => parent === loop.parent)!;
  return !ts.isFunctionDeclaration(statement) && !ts.isExportDeclaration(statement);
}
