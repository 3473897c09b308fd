import { PACKAGE_NAME } from '../../src/syntax/adapter-module.ts';
import { mayHoldNativeChain } from '../native/mentions.ts';
import type { FusionSettings } from '../ir/settings.ts';

/** Whether a file is worth parsing. The package, the adapter file and every comment to the fuser have this word. */
export function mayHoldChains(text: string, { native }: FusionSettings): boolean {
  return text.includes(PACKAGE_NAME) || (native === true && mayHoldNativeChain(text));
}
