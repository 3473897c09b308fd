import { once } from '../../../src/syntax/once.ts';
import { Lines } from '../../../src/syntax/parse.ts';
import { findNode, hasModifier, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { FusionStatus } from '../../ir/explain.ts';
import { FileContext } from '../../ir/file-context.ts';
import { type Root, rootOf } from '../../recognise/roots.ts';
import type { Refusal } from '../../ir/refusals.ts';
import { namesSeqfuseModule } from '../mentions.ts';
import { hostRefusals } from '../refusals.ts';
import { codeOfComponent, isComponentPath } from './component.ts';
import { Counterparts } from './counterparts.ts';

/** The user's source for a module that other compilers have been over: it has their comments and their lines. */
export class WrittenSource {
  constructor(
    private readonly compiled: ts.SourceFile,
    private readonly path: string,
    private readonly text: string,
  ) {}

  private readonly file = once(() => {
    const { path, text } = this;
    return isComponentPath(path)
      ? ts.createSourceFile(path, codeOfComponent(text), ts.ScriptTarget.Latest, true, ts.ScriptKind.TS)
      : ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  });

  private readonly counterparts = once(() => new Counterparts(this.compiled, this.file()));

  readonly asWritten = (node: ts.Node): ts.Node | undefined => this.counterparts().of(node);

  /** Fused code is ES2015, so it must not go into a module that has just been rid of that. */
  obstacle(): Refusal | undefined {
    const isLowered = !findNode(this.compiled, isEs2015) && findNode(this.file(), isEs2015, isEmitted);
    return isLowered && !isComponentPath(this.path) ? hostRefusals.alreadyLowered() : undefined;
  }

  /** The statuses at the user's places, and one for each chain that the compilers hid from the fuser. */
  place(statuses: readonly FusionStatus[]): FusionStatus[] {
    if (statuses.length === 0 && !namesSeqfuseModule(this.text)) return [];
    const [compiledLines, lines] = [new Lines(this.compiled.text), new Lines(this.text)];
    const listed = new Set<number>();
    const placed = statuses.map((status) => {
      const start = this.counterparts().startOf(compiledLines.startOf(status.line)! + status.column - 1);
      if (start === undefined) return status;
      listed.add(start);
      return { ...status, ...lines.positionAt(start) };
    });
    for (const root of rootsIn(this.file())) {
      const start = root.call.getStart();
      if (listed.has(start) || !this.survives(root)) continue;
      placed.push({ ...lines.positionAt(start), fused: false, reason: hostRefusals.hiddenImport().reason });
    }
    return placed.sort((a, b) => a.line - b.line || a.column - b.column);
  }

  /** A chain may also have been compiled away, or be in another part of the component. */
  private survives({ call, className, name }: Root): boolean {
    const compiled = this.counterparts().compiledFrom(call) as ts.CallExpression | undefined;
    return compiled?.expression.getText().includes(className ?? name) ?? false;
  }
}

function rootsIn(file: ts.SourceFile): Root[] {
  const context = new FileContext(ts, file);
  const roots: Root[] = [];
  walk(file, (node) => {
    const root = ts.isCallExpression(node) && rootOf(context, node);
    if (root) roots.push(root);
  });
  return roots;
}

function isEmitted(node: ts.Node): boolean {
  return !hasModifier(ts, node, ts.SyntaxKind.DeclareKeyword);
}

function isEs2015(node: ts.Node): boolean {
  return (
    ts.isArrowFunction(node) ||
    (ts.isClassLike(node) && isEmitted(node)) ||
    ts.isForOfStatement(node) ||
    (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) !== 0)
  );
}
