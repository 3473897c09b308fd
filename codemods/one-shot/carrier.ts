import { wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { isAccess, keyOf, type Shape } from './nodes.ts';
import type { OneShot, Temper } from './one-shot.ts';
import type { Read } from './reads.ts';

/** How an expression carries the value that is being followed. */
export interface Carrier {
  readonly temper: Temper;
  /** The table's name for its type. Where it has none, any of its methods might rewind it. */
  readonly type?: string;
  /** The class or literal that made the value. */
  readonly instance?: Shape;
  /** The expression is an object that has the value in this field. */
  readonly field?: string;
  readonly shape?: Shape;
  /** The argument by which a constructor got the value for that field. */
  readonly givenAs?: ts.Expression;
  /** The expression is a view that may stop before the value ends. */
  readonly shortened?: boolean;
  /** The expression is a view that never closes the value. */
  readonly leavesOpen?: boolean;
  readonly isView?: boolean;
}

export function carrierOf({ temper, type, shape }: OneShot): Carrier {
  return { temper, type, instance: shape };
}

/** Whether some method or function that is out of sight could set the value back to its start. */
export function mayRewind({ type, temper }: Carrier): boolean {
  return type === undefined && temper === 'resumable';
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

export function through({ shortened, leavesOpen }: Carrier, read: Read): Read {
  return {
    ...read,
    extent: shortened && read.extent === 'all' ? 'part' : read.extent,
    closes: read.closes && !leavesOpen,
  };
}

export function viewOf(carrier: Carrier, shortens: boolean, type = carrier.type): Carrier {
  return {
    ...carrier,
    ...(!carrier.field && { type, instance: undefined }),
    isView: true,
    shortened: carrier.shortened || shortens,
  };
}

/** The view that a generator or an iterator method gives, when these are its traversals of the value. */
export function viewThrough(carrier: Carrier, reads: readonly Read[]): Carrier {
  const shortens = reads.some(({ extent, returnsEarly }) => extent !== 'all' || returnsEarly);
  const leavesOpen = carrier.leavesOpen || reads.every(({ closes }) => !closes);
  return { ...viewOf(outOfField(carrier), shortens, 'Generator'), leavesOpen };
}

export function outOfField(carrier: Carrier): Carrier {
  return { ...carrier, field: undefined, shape: undefined, givenAs: undefined };
}
