// A variable that holds a chain gives way to variables that hold the chain's arguments.
import type { ts } from '../../src/syntax/compiler.ts';
import { js, lines } from '../ir/code.ts';
import { declare } from './emission.ts';
import { calledAtOnce } from './placement.ts';
import { assigning, build } from '../lower/build.ts';
import type { Frame } from '../lower/frame.ts';
import { isVariable } from '../ir/plan.ts';
import type { Assignment, Site } from '../recognise/chain.ts';
import { isArgument, packedVariablesOf } from '../recognise/parts.ts';

export function fuseAssignment(frame: Frame, assignment: Assignment): void {
  const { context, lowered, setup } = frame;
  const { ts, rewrites } = context;
  const { variable, node, expression, isConditional } = assignment;
  const { binding, start, call, isPacked } = variable;
  if (expression) build({ ...frame, isDeferred: true }, expression);
  if (isArgument(assignment)) return void lowered.passed.set(assignment, setup);

  const names = setup.filter(isVariable).map(({ name }) => name);
  if (isPacked && ts.isVariableStatement(node)) {
    const value = node.declarationList.declarations[0]!.initializer!;
    lowered.packed.set(node, names);
    rewrites.replaceExpression(
      value,
      calledAtOnce(context, value, setup, js`return { ${names.join(', ')} };`),
    );
  } else if (isConditional) {
    const flag = lowered.flagOf(node);
    rewrites.hoist(call ? binding.scope : start, js`let ${[`${flag} = false`, ...names].join(', ')};`);
    rewrites.replaceStatement(node as ts.Statement, lines(assigning(setup), `${flag} = true;`));
  } else {
    // A use that comes too early must still throw.
    const mayBeEarly = node === start && binding.references.some((use) => !binding.isInitialisedAt(use.node));
    rewrites.replaceStatement(
      node as ts.Statement,
      lines(declare(setup), mayBeEarly && `const ${binding.name} = null;`),
    );
  }
}

/** Declares the arguments that the site's packed variables hold. */
export function unpack({ lowered, setup }: Frame, site: Site): void {
  for (const { binding, start } of packedVariablesOf(site)) {
    for (const name of lowered.packed.get(start)!) setup.push({ name, value: js`${binding.name}.${name}` });
  }
}
