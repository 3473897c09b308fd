// Fused loops stand for the runtime, so they must close their sources exactly when the language would. Babel's
// `for…of` also closes a source whose `next` throws, and in loose mode, as in React Native, closes none.
import type * as Babel from '@babel/core';
import { lowersForAwait, lowersForOf } from './pass.ts';
import type { Core } from './round-trip.ts';

type ForOf = Babel.types.ForOfStatement;

/** Call it before fusing, and its result afterwards: that lowers the new loops, if Babel would have. */
export function loopLowering(core: Core, file: Babel.BabelFile): () => void {
  const placeOf = ({ loc, right }: ForOf): string =>
    JSON.stringify([loc?.start.line, loc?.start.column, right.loc?.start.line, right.loc?.start.column]);
  const [forOf, forAwait] = [lowersForOf(file), lowersForAwait(file)];
  if (!forOf && !forAwait) return () => {};

  const usersOwn = new Set<string>();
  core.types.traverseFast(file.path.node, (node) => {
    if (node.type === 'ForOfStatement') usersOwn.add(placeOf(node));
  });
  return () =>
    file.path.traverse({
      ForOfStatement: {
        exit(path) {
          if ((path.node.await ? forAwait : forOf) && !usersOwn.has(placeOf(path.node)))
            lower(core, file, path);
        },
      },
    });
}

function lower({ types, template }: Core, file: Babel.BabelFile, path: Babel.NodePath<ForOf>): void {
  const { left, right, body, await: isAsync } = path.node;
  for (const global of ['Symbol', 'Object', 'TypeError'])
    while (path.scope.getBinding(global)) path.scope.rename(global);
  const hints = ['iterator', 'next', 'isOpen', 'step', 'value', 'close', 'error'];
  const [iterator, next, isOpen, step, value, close, error] = hints.map((hint) =>
    file.scope.generateUid(hint),
  );
  const wait = isAsync ? 'await ' : '';
  const checked = (call: string): string => `
    const ${step} = ${wait}${call};
    if (Object(${step}) !== ${step}) throw new TypeError('Iterator result is not an object');`;
  const build = (code: string, parts: object): Babel.types.Statement =>
    template.statement(code, { allowAwaitOutsideFunction: true })(parts as Record<string, unknown>);

  const element = types.identifier(value!);
  let loop = build(
    `for (;;) {
      ${isOpen} = false;
      ${checked(`${next}.call(${iterator})`)}
      if (${step}.done) break;
      const ${value} = ${step}.value;
      ${isOpen} = true;
      %%binding%%;
      %%body%%;
    }`,
    {
      binding: types.isVariableDeclaration(left)
        ? types.variableDeclaration(left.kind, [types.variableDeclarator(left.declarations[0]!.id, element)])
        : types.expressionStatement(types.assignmentExpression('=', left, element)),
      body,
    },
  );
  // `continue label` needs the label on the loop itself.
  let outermost: Babel.NodePath = path;
  for (; outermost.parentPath!.isLabeledStatement(); outermost = outermost.parentPath) {
    loop = types.labeledStatement(outermost.parentPath.node.label, loop);
  }

  const helpers = file as unknown as { addHelper(name: string): Babel.types.Expression };
  const opened = isAsync
    ? types.callExpression(helpers.addHelper('asyncIterator'), [right])
    : template.expression('%%right%%[Symbol.iterator]()')({ right });
  const closing = `
    const ${close} = ${iterator}.return;
    if (${close} !== undefined && ${close} !== null) { ${checked(`${close}.call(${iterator})`)} }`;
  const guarded = `{
    const ${iterator} = %%opened%%, ${next} = ${iterator}.next;
    let ${isOpen} = false;
    try {
      %%loop%%;
    } catch (${error}) {
      try { if (${isOpen}) { ${isOpen} = false; ${closing} } } finally { throw ${error}; }
    } finally {
      if (${isOpen}) { ${closing} }
    }
  }`;
  outermost.replaceWith(build(guarded, { opened, loop }));
}
