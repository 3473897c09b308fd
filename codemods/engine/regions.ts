// Parts of a file that documentation quotes by themselves: `[START name]` to `[END name]`, `#region` to `#endregion`.
import type { Span } from '../../src/syntax/edits.ts';
import { perObject } from '../../src/syntax/once.ts';
import { findNode } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';

/** It ends at the start of the line of its closing marker, where a function can be declared. */
export interface Region extends Span {
  /** The file or the function body in which such a function would be visible. */
  readonly scope: ts.Node;
}

const MARKER = /^[ \t]*\/[/*][ \t]*(?:\[(START|END) +([\w-]+)\]|#(end)?region\b)/gm;

/** The innermost region around `offset` at whose end a function would be visible from there. */
export function regionAt(file: ts.SourceFile, offset: number): Region | undefined {
  return regionsOf(file).find(
    ({ start, end, scope }) => Math.max(start, scope.pos) <= offset && offset < end,
  );
}

/** In the order in which they end. */
const regionsOf = perObject((file: ts.SourceFile): Region[] => {
  const open: { name: string | undefined; start: number }[] = [];
  const regions: Region[] = [];
  for (const { 1: word, 2: name, 3: isEnd, index } of file.text.matchAll(MARKER)) {
    const at = open.findLastIndex((each) => each.name === name);
    if (word !== 'END' && !isEnd) open.push({ name, start: index });
    else if (at !== -1) {
      const [opened, scope] = [open.splice(at, 1)[0]!, scopeWithGapAt(file, index)];
      if (scope) regions.push({ start: opened.start, end: index, scope });
    }
  }
  return regions;
});

/** The file or function body between whose statements `offset` lies. */
function scopeWithGapAt(file: ts.SourceFile, offset: number): ts.Node | undefined {
  const holds = (node: ts.Node): boolean => node === file || (node.getStart() <= offset && offset < node.end);
  const isGap = (node: ts.Node): boolean =>
    (ts.isSourceFile(node) || (ts.isBlock(node) && ts.isFunctionLike(node.parent))) &&
    holds(node) &&
    !node.statements.some(holds);
  return findNode(file, isGap, holds);
}
