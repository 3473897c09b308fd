// An operator is found by the name under which it is exported.
import * as combinators from './combinators.ts';
import { adapters, fromCursor } from './cursors.ts';
import type { LazyDefinition, SourceDefinition, TerminalDefinition } from './definition.ts';
import * as folds from './folds.ts';
import { gather } from './gather.ts';
import * as joins from './joins.ts';
import * as keyed from './keyed.ts';
import * as searches from './searches.ts';
import * as sorts from './sorts.ts';
import * as sources from './sources.ts';
import * as stages from './stages.ts';

const table = <Definition>(definitions: Record<string, Definition>): ReadonlyMap<string, Definition> =>
  new Map(Object.entries(definitions));

export const SOURCES = table<SourceDefinition>({ ...sources, fromCursor });
export const LAZY = table<LazyDefinition>({ ...stages, ...combinators, ...joins, ...sorts, gather });
export const TERMINALS = table<TerminalDefinition>({ ...folds, ...keyed, ...searches });
export const ADAPTERS = table<SourceDefinition>(adapters);
