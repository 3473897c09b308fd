/** The fuser gives up on a chain: it stays as written and runs on the runtime. */
export class Refusal {
  constructor(
    readonly reason: string,
    /** Whether `strict` lets it pass. */
    readonly isAdvisory = false,
  ) {}
}

/** The user's code, for a message of one line. */
function shortened(code: string): string {
  const line = code.replace(/\s+/g, ' ');
  return line.length > 60 ? `${line.slice(0, 59)}…` : line;
}

/** Every reason for giving up. Each says what stands in the way, then what to change. */
export const refusals = {
  optedOut: () => new Refusal('it is marked `seqfuse-no-fuse`. Remove the comment to fuse it.'),
  keptOperator: (name: string) =>
    new Refusal(`\`${name}\` runs on the runtime. Any steps around it are fused.`),
  handedOn: () => new Refusal('it is handed on, so its loop is somewhere else.'),
  escapes: () =>
    new Refusal(
      'it is passed on as a value, so its loop is somewhere else. Read it here with a for…of or a spread.',
    ),
  variableEscapes: (name: string, use: string) =>
    new Refusal(`\`${name}\` must be a real sequence for \`${shortened(use)}\`.`),
  variableExported: (name: string) => new Refusal(`\`${name}\` is exported, so it must be a real sequence.`),
  argumentOnlyOnce: (name: string) =>
    new Refusal(
      `an argument of \`${name}\` waits, or has code that cannot be written twice. Put it in a variable first.`,
    ),
  declaredWithOthers: (name: string) =>
    new Refusal(`\`${name}\` shares its declaration. Declare it in a statement of its own.`),
  assignedElsewhere: (name: string) =>
    new Refusal(
      `\`${name}\` is assigned in a loop or an expression, or is assigned and shared with other code. ` +
        'Build it in plain assignments, in the function that uses it.',
    ),
  usedEarly: (name: string) =>
    new Refusal(`\`${name}\` may be used before it has a value. Declare it first, in the same block.`),
  outlivesBlock: (name: string) =>
    new Refusal(
      `\`${name}\` is assigned to a variable outside its block. Write its chain in that assignment.`,
    ),
  storedInScript: (name: string) =>
    new Refusal(
      `\`${name}\` is at the top of a script or a CommonJS file, and a function uses it. Move it into the function.`,
    ),
  cursorReadTwice: (name: string) =>
    new Refusal(`\`${name}\` may be traversed twice, and its cursor can be read only once. Use it once.`),
  notAlwaysAChain: () =>
    new Refusal(
      'on some path the value is not a chain of the same class. Start each path with the same one.',
    ),
  waitsInBranch: () =>
    new Refusal('a branch of its `?:` has an `await` or a `yield`. Put that value in a variable first.'),
  tooManyVariants: () =>
    new Refusal(
      'its conditional steps would need too many loops. Make fewer of them conditional, apart from `filter`, `map`, `take` and `drop`.',
    ),
  notRepeatable: () =>
    new Refusal(
      'fusing it would copy a class or a tagged template, and the copies would differ. Move that into a function of its own.',
    ),
  notInlined: (name: string, fault: string) =>
    new Refusal(
      `\`${name}\` cannot be inlined, because it ${fault}. Start and end the chain in one function.`,
    ),
  notInlinedHere: (name: string) =>
    new Refusal(
      `\`${name}\` does too much to be inlined in a branch or in a \`flatMap\` callback. Write its chain out there.`,
    ),
  tooLarge: () =>
    new Refusal('fusing it would copy too much code. Move the long parts into functions that take no chain.'),
  hiddenName: (name: string) =>
    new Refusal(
      `\`${name}\` means something else where the chain is used. Rename one of the two, or pass it in.`,
    ),
  hiddenAddedName: (name: string) =>
    new Refusal(
      `its code may compile to a use of \`${name}\`, which means something else where the chain is used. Rename that variable.`,
    ),
  mergedNamespace: () =>
    new Refusal(
      'it would move into a namespace that is declared in several parts. Start it in the same part.',
    ),
  otherMode: () =>
    new Refusal("only a part of it is in strict mode. Put `'use strict'` at the top of the file."),
  needsTslib: () =>
    new Refusal(
      'its loop would be the only async function of the file, and need tslib. Raise `target` to ES2017.',
      true,
    ),
  spreadArguments: (name: string) =>
    new Refusal(`the arguments of \`${name}\` are spread. Write them out one by one.`),
  argumentCount: (name: string, count: number) =>
    new Refusal(`\`${name}\` does not take ${count} argument${count === 1 ? '' : 's'}. Correct the call.`),
  optionalStep: () => new Refusal('it has a `?.` in it. A chain is never null, so a plain `.` will do.'),
  optionalCall: () =>
    new Refusal(
      'a `?.` in it skips more than the chain. Put the value before the first operator in a variable, and the result in another.',
    ),
  protocolElsewhere: () =>
    new Refusal(
      'its protocol is not written in place. Pass an object literal with `hasNext`, `next` or both.',
    ),
  loopVariableInHead: (name: string) =>
    new Refusal(`the loop variable \`${name}\` is also used in the loop's head. Rename the variable.`),
  needsForAwait: () =>
    new Refusal('an async chain cannot be read synchronously. Use `for await` or `toArray()`.'),
  awaitedSyncChain: () =>
    new Refusal(
      'engines differ on whether `for await` closes a sync source when an element rejects. Start with `AsyncSeq.from`.',
    ),
  exportedName: (name: string) =>
    new Refusal(
      `it declares \`${name}\`, which is also the name of an export. Rename it, or move the chain into a function.`,
    ),
  asyncBeforeSuper: () =>
    new Refusal('it is an async chain that starts before `super()`. Move it into a function.'),
  dynamicScope: () =>
    new Refusal(
      'the file uses `with` or `eval`, which can see and change any variable. Move that code elsewhere.',
    ),
  hiddenGlobals: () =>
    new Refusal('the file declares `globalThis`, which fused code needs. Rename that variable.'),
  oldTarget: () => new Refusal('the compile target is below ES2015. Raise `target` in tsconfig.json.'),
  earlierTransformer: () =>
    new Refusal('another transformer has changed the file. List seqfuse/transformer first in `plugins`.'),
};
