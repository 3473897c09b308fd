import { wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isAccess, keyOf, type ClassOrLiteral } from '../../../src/syntax/nodes.ts';
import type { OneShot, AfterEarlyExit } from '../sources/one-shot.ts';
import type { Read } from './reads.ts';

/** How an expression carries the value that is being followed. */
export interface TrackedAlias {
  readonly afterEarlyExit: AfterEarlyExit;
  /** The table's name for its type. Where it has none, any of its methods might rewind it. */
  readonly type?: string;
  /** The class or literal that made the value. */
  readonly instance?: ClassOrLiteral;
  /** The expression is an object that has the value in this field. */
  readonly field?: string;
  readonly shape?: ClassOrLiteral;
  /** The argument by which a constructor got the value for that field. */
  readonly givenAs?: ts.Expression;
  /** The expression is a view that may stop before the value ends. */
  readonly shortened?: boolean;
  /** The expression is a view that never closes the value. */
  readonly leavesOpen?: boolean;
  readonly isView?: boolean;
}

export function aliasOf({ afterEarlyExit, type, shape }: OneShot): TrackedAlias {
  return { afterEarlyExit, type, instance: shape };
}

/** Whether some method or function that is out of sight could set the value back to its start. */
export function mayRewind({ type, afterEarlyExit }: TrackedAlias): boolean {
  return type === undefined && afterEarlyExit === 'resumable';
}

/** A callee's traversal, as its caller sees it. */
export function atCall(read: Read, call: ts.Expression): Read {
  const { parent } = wrapped(ts, call);
  const isAwaited = ts.isAwaitExpression(parent) || (isAccess(parent) && keyOf(parent) === 'then');
  return {
    ...read,
    at: call,
    extent: read.returnsEarly && read.extent === 'all' ? 'part' : read.extent,
    concurrent: read.pauses && !isAwaited,
  };
}

export function through({ shortened, leavesOpen }: TrackedAlias, read: Read): Read {
  return {
    ...read,
    extent: shortened && read.extent === 'all' ? 'part' : read.extent,
    closes: read.closes && !leavesOpen,
  };
}

export function viewOf(alias: TrackedAlias, shortens: boolean, type = alias.type): TrackedAlias {
  return {
    ...alias,
    ...(!alias.field && { type, instance: undefined }),
    isView: true,
    shortened: alias.shortened || shortens,
  };
}

/** The view that a generator or an iterator method gives, when these are its traversals of the value. */
export function viewThrough(alias: TrackedAlias, reads: readonly Read[]): TrackedAlias {
  const shortens = reads.some(({ extent, returnsEarly }) => extent !== 'all' || returnsEarly);
  const leavesOpen = alias.leavesOpen || reads.every(({ closes }) => !closes);
  return { ...viewOf(outOfField(alias), shortens, 'Generator'), leavesOpen };
}

export function outOfField(alias: TrackedAlias): TrackedAlias {
  return { ...alias, field: undefined, shape: undefined, givenAs: undefined };
}
