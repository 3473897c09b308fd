// Fills the holes of generated code with the original nodes, which TypeScript needs for source maps and for
// rewriting imports to CommonJS.
import type { Compiler, ts } from '../../../src/syntax/compiler.ts';
import type { Hole } from '../../ir/code.ts';
import type { Fusion } from '../../fuse.ts';
import type { Rewrite } from '../../ir/rewrites.ts';
import { RewritesInForce } from '../rewrites-in-force.ts';
import { synthesize } from './synthesize.ts';

export function applyFusion(
  ts: Compiler,
  context: ts.TransformationContext,
  file: ts.SourceFile,
  fusion: Fusion,
): ts.SourceFile {
  const rewrites = new RewritesInForce(fusion);
  const asWritten = (node: ts.Node): ts.Node =>
    rewrites.mayChange(node) ? (withKey(node) ?? ts.visitEachChild(node, visit, context)) : node;

  /** A shorthand whose variable is renamed, written out. */
  function withKey(node: ts.Node): ts.Node | undefined {
    if (!ts.isShorthandPropertyAssignment(node) && !ts.isBindingElement(node)) return undefined;
    const key = rewrites.get(node.name)?.key;
    if (!key) return undefined;
    const name = visit(node.name) as ts.Identifier;
    if (!ts.isBindingElement(node)) return context.factory.createPropertyAssignment(key, name);
    const initializer = node.initializer && (visit(node.initializer) as ts.Expression);
    return context.factory.createBindingElement(undefined, key, name, initializer);
  }

  const fill = (hole: Hole): ts.VisitResult<ts.Node> =>
    rewrites.filling(hole, () => (hole.asWritten ? asWritten(hole.node) : visit(hole.node)));

  function visit(node: ts.Node): ts.VisitResult<ts.Node> {
    const rewrite = rewrites.get(node);
    if (!rewrite) return asWritten(node);
    // It keeps the comments above the statement, such as a licence.
    if (rewrite.code.length === 0) return context.factory.createNotEmittedStatement(node);
    const nodes = build(rewrite);
    for (const built of nodes) if (built.pos < 0) ts.setSourceMapRange(built, node);
    return nodes.length === 1 ? nodes[0]! : nodes;
  }

  const build = (rewrite: Rewrite): ts.Node[] => synthesize(ts, context, rewrite, fill);

  const fused = asWritten(file) as ts.SourceFile;
  const helpers = build({ code: [fusion.helpers], isStatement: true }) as ts.Statement[];
  const statements = context.factory.createNodeArray([...fused.statements, ...helpers]);
  return context.factory.updateSourceFile(fused, ts.setTextRange(statements, file.statements));
}
