// Where helpers are declared. In a module that is the end of the file. The top of a script must gain no name,
// and a function that loads seqfuse by itself may be run apart from its file, so there they go further in.
import type { ts } from '../../src/syntax/compiler.ts';
import { labelled } from '../../src/syntax/jumps.ts';
import { block, js, lines } from '../ir/code.ts';
import { calledAtOnce } from './placement.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { RewriteSite } from '../recognise/chain.ts';
import { isArgument, partsOf } from '../recognise/parts.ts';
import { loaderOf, rootOf } from '../recognise/roots.ts';

export class HelperScopes {
  private readonly sites: ReadonlySet<ts.Node>;
  private readonly loaders = new Set<ts.Node>();

  constructor(
    private readonly context: FileContext,
    sites: readonly RewriteSite[],
  ) {
    this.sites = new Set(sites.filter((site) => !isArgument(site)).map(({ node }) => node));
    const parts = sites.map(partsOf);
    for (const { call } of parts.flatMap(({ built }) => built)) {
      if (call && rootOf(context, call)) this.loaders.add(loaderOf(context, call));
    }
    for (const { node } of parts.flatMap(({ inlined }) => inlined)) this.loaders.delete(node);
    for (const { copy } of parts.flatMap(({ inlinings }) => inlinings)) this.loaders.delete(copy);
  }

  /** The file; or else the outermost block, arrow body or unit that holds the node, and may gain names. */
  scopeOf(node: ts.Node): ts.Node {
    const { ts, copies, file, sharesTop } = this.context;
    let outermost = node;
    const boundary = copies.findHolder(node, (holder) => {
      if (this.loaders.has(holder)) return true;
      if (
        ts.isBlock(holder) ||
        ts.isModuleBlock(holder) ||
        this.isArrowBody(holder) ||
        this.sites.has(holder)
      )
        outermost = holder;
      return false;
    });
    return (boundary ?? file) === file && !sharesTop ? file : outermost;
  }

  /** Declares the helpers in their scopes, and gives those for the end of the file. */
  declare(): string {
    const { helpers, file } = this.context;
    for (const scope of helpers.scopes())
      if (scope !== file) this.declareIn(scope, helpers.declarationsFor(scope));
    return helpers.declarationsFor(file).join('\n');
  }

  private declareIn(scope: ts.Node, functions: readonly string[]): void {
    const { context } = this;
    const { ts, rewrites } = context;
    // In sloppy mode, a function declaration would reach out of its block.
    const constants = lines(
      ...functions.map(
        (text) => `${text.replace(/^(async )?function (\S+?)\(/, 'const $2 = $1function (')};`,
      ),
    );
    if (ts.isBlock(scope) && ts.isFunctionLike(scope.parent)) {
      rewrites.hoistFirst(scope.statements.at(-1)!, lines(...functions));
    } else if (ts.isBlock(scope) || ts.isModuleBlock(scope)) {
      rewrites.hoistFirst(scope.statements[0]!, constants);
    } else if (this.isArrowBody(scope)) {
      rewrites.hoistFirst(scope, lines(...functions));
    } else if (ts.isForOfStatement(scope)) {
      rewrites.wrapStatement(labelled(ts, scope), (loop) => block(constants, loop));
    } else {
      const value = ts.isVariableStatement(scope)
        ? scope.declarationList.declarations[0]!.initializer!
        : scope;
      rewrites.wrapExpression(value, (inner) =>
        calledAtOnce(context, value, [], lines(...functions, js`return ${inner};`)),
      );
    }
  }

  private isArrowBody(node: ts.Node): boolean {
    return !!node.parent && this.context.ts.isArrowFunction(node.parent) && node.parent.body === node;
  }
}
