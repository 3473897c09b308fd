/** The tsconfig of an application that loads the DOM's types and Node's. */
export function tsconfigText(include, moreOptions = {}) {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    lib: ['esnext', 'dom'],
    module: 'preserve',
    types: ['node'],
    skipLibCheck: true,
    ...moreOptions,
  };
  return JSON.stringify({ compilerOptions, include });
}
