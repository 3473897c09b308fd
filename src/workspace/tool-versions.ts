// No tool is a peer dependency with a range, since npm would refuse the whole install over one that the user never
// runs seqfuse in. Each host checks its tool when it starts.

const OLDEST = {
  Babel: '7',
  Bun: '1.3',
  esbuild: '0.17',
  jscodeshift: '17',
  Rolldown: '1',
  Rollup: '4',
  Rspack: '1',
  TypeScript: '5.9',
  Vite: '5',
  webpack: '5',
};

const warned = new Set<string>();

/** Says so, once, if the tool is older than the oldest that seqfuse supports. The host then carries on. */
export function warnIfUnsupported(tool: keyof typeof OLDEST, version: string | undefined): void {
  const oldest = OLDEST[tool];
  if (!version || version.localeCompare(oldest, 'en', { numeric: true }) >= 0 || warned.has(tool)) return;
  warned.add(tool);
  process.stderr.write(
    `seqfuse supports ${tool} ${oldest} and later, and this is ${tool} ${version}. ` +
      `Upgrade ${tool}, or use the \`seqfuse\` command, which does not need it.\n`,
  );
}
