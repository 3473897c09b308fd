import type { AdapterName } from '../../src/syntax/adapter-module.ts';
import { ParseError } from '../../src/syntax/parse.ts';
import { newSyntaxError } from '../../src/workspace/grammar.ts';
import type { AnalyseOptions } from '../engine/analyse.ts';
import type { Finding, FixKind } from '../engine/finding.ts';
import { rewrite } from '../engine/rewrite.ts';
import type { FileEnvironment } from './file-environment.ts';

/** One file to rewrite, and how. */
export interface Job extends AnalyseOptions {
  /** As reports name it. */
  readonly name: string;
  readonly text: string;
  readonly environment: FileEnvironment;
  readonly kinds: readonly FixKind[];
  readonly prefersAlternatives?: boolean;
}

/** A rewritten file that is not saved yet. */
export interface Draft {
  readonly job: Job;
  /** It may still lack the adapters of a shared scope: see `NewTexts`. */
  readonly text: string;
  readonly applied: readonly Finding[];
  readonly left: readonly Finding[];
  /** The fixes that failed a check, each with the failure as its refusal. */
  readonly dropped: readonly Finding[];
  /** Set when the engine could not parse its own result, and so gave no text. */
  readonly parseError?: string;
}

/** Why a draft must not be saved, or `undefined`. */
export type Objection = (draft: Draft) => string | undefined;

/** The file with every wanted fix that leaves it a program. */
export function draft(job: Job): Draft {
  return without(
    syntaxObjection,
    attempt(job, ({ fix, alternative }) => job.kinds.includes(fix!.kind) || fix === alternative),
  );
}

/** The adapters that the draft's fixes call. */
export function adaptersCalledBy({ applied }: Draft): AdapterName[] {
  return [...new Set(applied.flatMap(({ fix }) => fix?.adapters?.names ?? []))];
}

function syntaxObjection({ job, text, parseError }: Draft): string | undefined {
  const error = text === job.text ? parseError : newSyntaxError(job.name, job.text, text);
  return error && `the result would not parse: ${error}`;
}

/** Drops the fixes that draw an objection, and keeps the rest. Halving finds them in few attempts. */
export function without(objection: Objection, full: Draft): Draft {
  const firstObjection = objection(full);
  if (firstObjection === undefined) return full;

  const keyOf = ({ rule, line, column }: Finding): string => `${rule} ${line}:${column}`;
  const dropped = [...full.dropped];
  let best = attempt(full.job, () => false);

  function add(fixes: readonly Finding[]): void {
    const keys = new Set([...best.applied, ...fixes].map(keyOf));
    const trial = attempt(full.job, (finding) => keys.has(keyOf(finding)));
    const refusal = syntaxObjection(trial) ?? objection(trial);
    if (refusal === undefined) best = trial;
    else split(fixes, refusal);
  }

  function split(fixes: readonly Finding[], refusal: string): void {
    if (fixes.length <= 1)
      return void dropped.push(...fixes.map((each) => ({ ...each, fix: null, refusal })));
    add(fixes.slice(0, fixes.length >> 1));
    add(fixes.slice(fixes.length >> 1));
  }

  split(full.applied, firstObjection);
  const droppedKeys = new Set(dropped.map(keyOf));
  return { ...best, left: best.left.filter((finding) => !droppedKeys.has(keyOf(finding))), dropped };
}

function attempt(job: Job, isWanted: (finding: Finding) => boolean): Draft {
  const { name: path, text, environment, rules, protocols, prefersAlternatives } = job;
  const accepted: Finding[] = [];
  const accept = (finding: Finding): boolean => isWanted(finding) && accepted.push(finding) > 0;
  try {
    return {
      job,
      dropped: [],
      ...rewrite({ path, text, environment }, { rules, protocols, prefersAlternatives, accept }),
    };
  } catch (error) {
    if (!(error instanceof ParseError) || accepted.length === 0) throw error;
    return { job, text, applied: accepted, left: [], dropped: [], parseError: error.reason };
  }
}
