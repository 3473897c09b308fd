import { Refusal } from '../ir/refusals.ts';

/** The reasons that lie in the other steps of a build. */
export const hostRefusals = {
  beforeMacros: (name: string, compiler: string) =>
    new Refusal(
      `${compiler} has yet to compile this file's \`${name}\`, and so to give its variables their meaning. ` +
        "Fuse what it writes, or use a bundler's plugin.",
    ),
  beforeReactCompiler: () =>
    new Refusal(
      'the React Compiler has yet to memoise this component or hook, and gives up at some loops. ' +
        'Move the chain into a plain function, or use seqfuse/babel.',
    ),
  alreadyLowered: () =>
    new Refusal(
      'the module has been compiled to ES5, and fused code is ES2015. Raise the target, or use seqfuse/babel.',
    ),
  hiddenImport: () =>
    new Refusal(
      'another compiler has changed how the module reaches seqfuse. ' +
        'Start the chain from an `import`, and in a script, not in a template.',
    ),
};
