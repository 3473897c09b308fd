import type { Compiler, ts } from '../../../src/syntax/compiler.ts';
import { walk } from '../../../src/syntax/tree.ts';
import type { Hole } from '../../ir/code.ts';
import type { Rewrite } from '../../ir/rewrites.ts';

const HOLE = '$seqfuseHole';

/** Parses generated code into nodes that belong to no file, with `fill` giving what goes in each hole. */
export function synthesize(
  ts: Compiler,
  context: ts.TransformationContext,
  { code, isStatement }: Rewrite,
  fill: (hole: Hole) => ts.VisitResult<ts.Node>,
): ts.Node[] {
  const holes = new Map<string, Hole>();
  const text = code
    .map((fragment) => {
      if (typeof fragment === 'string') return fragment;
      const name = `${HOLE}${holes.size}`;
      holes.set(name, fragment as Hole);
      return (fragment as Hole).isStatement ? `${name};` : name;
    })
    .join('');

  // In an array, because the expression may be a spread.
  const wrapped = `async function wrapper() {\n${isStatement ? text : `return [${text}];`}\n}`;
  const [wrapper] = ts.createSourceFile('fused.js', wrapped, ts.ScriptTarget.Latest).statements;
  const { statements } = (wrapper as ts.FunctionDeclaration).body!;
  const roots = isStatement
    ? [...statements]
    : [...((statements[0] as ts.ReturnStatement).expression as ts.ArrayLiteralExpression).elements];
  for (const root of roots) detach(ts, root);

  const holeAt = (node: ts.Node): Hole | undefined =>
    ts.isIdentifier(node) ? holes.get(node.text) : undefined;
  const visit = (node: ts.Node): ts.VisitResult<ts.Node> => {
    const statement = ts.isExpressionStatement(node) ? holeAt(node.expression) : undefined;
    const hole = statement?.isStatement ? statement : holeAt(node);
    return hole ? fill(hole) : ts.visitEachChild(node, visit, context);
  };
  return roots.flatMap(visit);
}

/** With their positions, the printer would read these nodes' text and comments out of the user's file. */
function detach(ts: Compiler, root: ts.Node): void {
  const nowhere = { pos: -1, end: -1 };
  walk(root, (node) => {
    const flags = (node.flags & ts.NodeFlags.BlockScoped) | ts.NodeFlags.Synthesized;
    Object.assign(node, nowhere, { flags });
    node.forEachChild(
      () => undefined,
      (list) => void Object.assign(list, nowhere),
    );
  });
}
