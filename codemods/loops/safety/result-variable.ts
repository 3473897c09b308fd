// The variable that receives each result. A for…of no longer assigns it, so no other code may read what it held.
import { ControlFlow } from '../../../src/semantics/control-flow.ts';
import { contains, ownerOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { assignmentOf } from '../match/statements.ts';
import { otherUses, staysDeclared, type SteppedLoop } from '../match/stepped-loop.ts';
import { REFUSALS } from '../refusals.ts';
import { hasCompiledWrites } from './stability.ts';

/** Why the loop cannot stop assigning its variable. */
export function variableHazard(context: RuleContext, stepped: SteppedLoop): string | undefined {
  const { loop, declaration, variables, between } = stepped;
  const holder = declaration.parent.parent;
  const others = otherUses(stepped);
  const owner = ownerOf(ts, loop);
  const isShared =
    (holder !== loop && !ts.isVariableStatement(holder)) ||
    variables.some((variable) => variable.isExported || variable.owner !== owner) ||
    // Outside strict mode, `arguments` shows what a parameter holds.
    variables.some(({ kind }) => kind === 'parameter') ||
    others.some((use) => ownerOf(ts, use) !== owner || ts.isExportSpecifier(use.parent));
  if (isShared) return REFUSALS.resultShared;
  // The head of a `for` is replaced as a whole, and only a step's declaration has a place in the new one.
  if (holder === loop && !stepped.steps.includes(declaration) && staysDeclared(stepped))
    return REFUSALS.initializer;
  if (others.length === 0) return undefined;

  if (others.some((use) => between.some((node) => contains(node, use))) || isReadAfter(stepped, others))
    return REFUSALS.resultOutside;
  const [variable] = variables;
  if (variable!.isCapturedFrom(loop)) return REFUSALS.resultCaptured;
  const otherDeclarations = variable!.declarations.filter(({ parent }) => parent !== declaration);
  const mayStayDeclared =
    ts.isIdentifier(declaration.name) &&
    !hasCompiledWrites(context, declaration.name) &&
    !otherDeclarations.some((name) => contains(loop, name)) &&
    (otherDeclarations.length > 0 || !contains(loop, declaration));
  return mayStayDeclared ? undefined : REFUSALS.resultReused;
}

/** Whether a value that the loop stored can reach one of `uses`. */
function isReadAfter(stepped: SteppedLoop, uses: readonly ts.Identifier[]): boolean {
  const { loop, steps } = stepped;
  const overwrites = new Set(uses.flatMap((use) => storeThrough(use) ?? []));
  const renewing = uses
    .flatMap((use) => forOfThatAssigns(use) ?? [])
    .filter((other) => !contains(other, loop));
  const isRead = (use: ts.Identifier): boolean =>
    !isDeclared(use) &&
    !storeThrough(use) &&
    !renewing.some(({ initializer, statement }) => contains(initializer, use) || contains(statement, use));
  const owner = ownerOf(ts, loop);
  const reads = new Set<ts.Node>(uses.filter(isRead));

  let isReached = false;
  const paths = new ControlFlow<'result' | 'other'>(ts, {
    join: (a, b) => (a === 'result' ? a : b),
    after(held, node) {
      isReached ||= held === 'result' && reads.has(node);
      if (steps.includes(node)) return 'result';
      return overwrites.has(node) ? 'other' : held;
    },
  });
  const { statements } = ((owner as ts.FunctionLikeDeclaration).body ?? owner) as Partial<ts.Block>;
  if (statements) paths.run(statements, 'other');
  return isReached || !statements;
}

function isDeclared(name: ts.Identifier): boolean {
  return ts.isVariableDeclaration(name.parent) && name.parent.name === name;
}

/** The `name = …` or `var name = …` that replaces the variable's value without reading it. */
function storeThrough(name: ts.Identifier): ts.Node | undefined {
  const { parent } = name;
  if (ts.isVariableDeclaration(parent)) return isDeclared(name) && parent.initializer ? parent : undefined;
  return ts.isBinaryExpression(parent) && assignmentOf(parent)?.left === name ? parent : undefined;
}

function forOfThatAssigns(name: ts.Identifier): ts.ForOfStatement | undefined {
  const head = isDeclared(name) ? name.parent.parent : name;
  return ts.isForOfStatement(head.parent) && head.parent.initializer === head ? head.parent : undefined;
}
