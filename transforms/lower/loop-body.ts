// The body of a `for…of` loop, as the consumer of its chain.
import type { ts } from '../../src/syntax/compiler.ts';
import { jumpsOf } from '../../src/syntax/jumps.ts';
import { boundNames, keywordOf, pauses } from '../../src/syntax/tree.ts';
import { bind, block, type Code, hole, js, lines, statementHole } from '../ir/code.ts';
import { operand } from '../ir/expressions.ts';
import { streamsIn, variableOf } from '../ir/plan-walks.ts';
import { type Consumer, type Stream } from '../ir/plan.ts';
import type { Frame } from './frame.ts';
import { type Declaration, openScope } from './scope.ts';

export function lowerLoopBody(frame: Frame, loop: ts.ForOfStatement, stream: Stream): Consumer {
  const { ts } = frame.context;
  const labels: string[] = [];
  for (let outer = loop.parent; ts.isLabeledStatement(outer); outer = outer.parent)
    labels.unshift(outer.label.text);

  // With several loops around the body, or a count after it, `break` and `continue` would go astray.
  const isIndirect = streamsIn(stream).some(
    (part) =>
      ['nest', 'concat', 'zip', 'take'].includes(part.kind) || (part.kind === 'iterable' && part.sequence),
  );
  const jumps = isIndirect ? jumpsOf(ts, loop) : [];
  const redirect = (kind: ts.SyntaxKind, hint: string): string | undefined => {
    const chosen = jumps.filter((jump) => jump.kind === kind);
    if (chosen.length === 0) return undefined;
    const label = frame.names.pool.fresh(hint);
    for (const jump of chosen) frame.context.rewrites.replaceStatement(jump, js`break ${label};`);
    return label;
  };
  const exit = redirect(ts.SyntaxKind.BreakStatement, 'chain');
  const skip = redirect(ts.SyntaxKind.ContinueStatement, 'body');

  const awaits = loop.awaitModifier !== undefined && !frame.isAsync;
  const { input, receive, body } = bindLoopVariable(frame, loop, stream);
  return {
    state: [],
    input: awaits ? undefined : input,
    labels: exit ? [exit, ...labels] : labels,
    consume: (element) =>
      lines(
        receive(awaits ? js`await ${operand(ts, element)}` : element),
        skip ? js`${skip}: ${block(body)}` : body,
      ),
  };
}

interface LoopVariable {
  readonly input?: string;
  receive(element: Code): Code;
  readonly body: Code;
}

function bindLoopVariable({ context, names }: Frame, loop: ts.ForOfStatement, stream: Stream): LoopVariable {
  const { ts, scopes } = context;
  const { initializer, statement } = loop;
  const locals = scopes.declaredIn(statement);
  const held = variableOf(stream);
  const whole = statementHole(statement);
  const viaConstant = (use: (input: string) => Code): LoopVariable => {
    const input = held ?? names.pool.fresh('item');
    return { input, receive: (element) => bind(input, element), body: use(input) };
  };
  if (!ts.isVariableDeclarationList(initializer)) {
    return viaConstant((input) => lines(js`(${hole(initializer)} = ${input});`, whole));
  }

  const { name } = initializer.declarations[0]!;
  const keyword = pauses(ts, initializer) ? 'await using' : keywordOf(ts, initializer);
  if (keyword === 'var') return viaConstant((input) => lines(js`var ${hole(name)} = ${input};`, whole));

  // The body's block can go if its variables can join the loop's. A function in it may be a `var` too.
  const canMerge =
    ts.isBlock(statement) && locals.every(({ kind }) => kind !== 'function' && kind !== 'using');
  const merged = (): Code =>
    canMerge && names.claim(...locals.map((local) => local.name))
      ? lines(...statement.statements.map(statementHole))
      : whole;
  const declaring = (declarations: Declaration[]): Code => {
    const scope = openScope(context, names, {
      pieces: [],
      aliases: new Map(),
      declarations,
      needsBlock: keyword.endsWith('using'),
    });
    return scope.needsBlock
      ? lines(scope.copies, block(scope.prologue, whole))
      : lines(scope.prologue, merged());
  };

  if (keyword === 'const' && ts.isIdentifier(name) && (held === name.text || names.claim(name.text))) {
    return { input: name.text, receive: (element) => bind(name.text, element), body: merged() };
  }
  const declared = boundNames(ts, name).map(({ text }) => text);
  return viaConstant((from) => declaring([{ keyword, target: hole(name), names: declared, from }]));
}
