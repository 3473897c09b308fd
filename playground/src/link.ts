// A link holds the input in its fragment, which a browser never sends to a server.
import { type Input, LANGUAGES, SWITCHES } from './messages.ts';

export async function toFragment(input: Input): Promise<string> {
  const packed = new Blob([JSON.stringify(input)]).stream().pipeThrough(new CompressionStream('deflate-raw'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `#${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** `undefined` if the fragment is damaged, or is not one of ours. */
export async function fromFragment(fragment: string): Promise<Input | undefined> {
  try {
    const binary = atob(fragment.slice(1).replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate-raw'));
    const input = (await new Response(unpacked).json()) as Input;
    const isWhole =
      typeof input.code === 'string' &&
      LANGUAGES.includes(input.language) &&
      SWITCHES.every((name) => typeof input[name] === 'boolean');
    return isWhole ? input : undefined;
  } catch {
    return undefined;
  }
}
