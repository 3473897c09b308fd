export type { FusionStatus, FusionStatus as ChainFate } from './ir/explain.ts';
export { fuseText, type FusedText, type FuseTextOptions } from './hosts/text/index.ts';
