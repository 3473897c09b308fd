// Cheap tests on a file's text, which decide whether it is worth parsing. None of them loads the compiler.
import { METHODS } from '../../src/semantics/operators.ts';
import { ADAPTER_NAMES, PACKAGE_NAME } from '../../src/syntax/adapter-module.ts';
import type { FusionSettings } from '../ir/settings.ts';
import { mayHoldNativeChain } from '../native/mentions.ts';

/** The exports of seqfuse from which a chain can start. */
export const ROOT_NAMES: readonly string[] = ['Seq', 'AsyncSeq', ...ADAPTER_NAMES];

export const OPERATOR_NAMES: ReadonlySet<string> = new Set(Object.keys(METHODS));

const ROOT = new RegExp(`\\b(?:${ROOT_NAMES.join('|')})\\b`);
const USE_OF_SEQUENCE = new RegExp(
  `\\.\\s*(?:from|${[...OPERATOR_NAMES].join('|')})\\s*[(<?!]|\\bfor\\s*(?:await\\s*)?\\([^;]*?\\bof\\b|\\.\\.\\.`,
);

/** The package, the adapter file and every comment to the fuser have the package's name. */
export function mayHoldChains(text: string, { native }: FusionSettings): boolean {
  return text.includes(PACKAGE_NAME) || (native === true && mayHoldNativeChain(text));
}

export function namesSeqfuseModule(text: string): boolean {
  return /['"`]seqfuse(-runtime)?['"`]|seqfuse-adapters/.test(text);
}

/** Whether the text has pieces in it, or the runtime: only those name the protocol by which pieces meet. */
export function speaksProtocol(text: string): boolean {
  return /Seq\.protocol\.\d+['"`]\)/.test(text);
}

/** The name may come through another module's re-export. */
export function namesRoot(text: string): boolean {
  return ROOT.test(text);
}

/** Whether the file calls an operator, loops or spreads. Only the types can say whether it does so to a `Seq`. */
export function mayUseSequence(text: string): boolean {
  return USE_OF_SEQUENCE.test(text);
}
