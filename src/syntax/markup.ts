// Just enough of the markup of components to find their scripts. The frameworks' own compilers weigh megabytes;
// test/projects/migration.test.ts holds this reader to them.
import type { Span } from './edits.ts';

/** A `<script>` element. The span is that of its code. */
export interface ScriptElement extends Span {
  readonly attributes: ReadonlyMap<string, string>;
  /** No element or block holds it. */
  readonly isTopLevel: boolean;
}

export type Framework = 'vue' | 'svelte' | 'astro';

/** The script elements from `offset` on, but none that stands in a comment, an attribute or a string. */
export function scriptElementsIn(text: string, framework: Framework, offset = 0): ScriptElement[] {
  const reader = new MarkupReader(text, framework, offset);
  reader.readContent();
  return reader.scripts;
}

/** The code between the two `---` lines that open an Astro file. */
export function frontmatterIn(text: string): Span | undefined {
  const start = /^(?:\s|<!--(?:(?!-->)[^])*-->)*---/.exec(text)?.[0].length;
  if (start === undefined) return undefined;
  const reader = new MarkupReader(text, 'astro', start);
  if (reader.skipCode('---')) return { start, end: reader.offset - '---'.length };
  const end = text.indexOf('---', start);
  return { start, end: end === -1 ? text.length : end };
}

const VOID_ELEMENTS = /^(?:area|base|br|col|embed|hr|img|input|keygen|link|meta|param|source|track|wbr)$/;

/** In Svelte, the start tags that end an open element, as the second `<p>` of `<p>one<p>two</p>` does. */
const ENDED_BY = new Map(
  Object.entries({
    li: 'li',
    dt: 'dt dd',
    dd: 'dt dd',
    rt: 'rt rp',
    rp: 'rt rp',
    optgroup: 'optgroup',
    option: 'option optgroup',
    thead: 'tbody tfoot',
    tbody: 'tbody tfoot',
    tfoot: 'tbody',
    tr: 'tr tbody',
    td: 'td th tr',
    th: 'td th tr',
    p: `address article aside blockquote div dl fieldset footer form h1 h2 h3 h4 h5 h6 header hgroup hr main menu
      nav ol p pre section table ul`,
  }).map(([name, enders]) => [name, enders.split(/\s+/)]),
);

const MARKUP_TOKEN = /<!--[^]*?(?:-->|$)|<(\/?)([A-Za-z][^\s/>{]*|(?=>))|[{}]/g;
const ATTRIBUTE_TOKEN = /([^\s"'>/={]+)(\s*=\s*)?|\/?>|\{/g;
const CODE_TOKEN =
  /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:\\[^]|[^\\"\n])*"|'(?:\\[^]|[^\\'\n])*'|[\w$]+|---|\+\+|--|\S/g;
const REST_OF_REGEX = /(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\//y;
/** After one of these tokens, `/` begins a regular expression and `<` an element. Elsewhere they are operators. */
const BEFORE_OPERAND = /^(?:[-+*/%&|^~?:;,=>([{]|return|typeof|case|in|of|else|yield|await|void)?$/;

class MarkupReader {
  readonly scripts: ScriptElement[] = [];
  /** The open elements and Svelte blocks, outermost first. Under Vue's `v-pre`, `{{` is text. */
  private readonly open: { readonly name: string; readonly isVerbatim?: boolean }[] = [];
  private expressionDepth = 0;
  private hasUnclosedBrace = false;

  constructor(
    private readonly text: string,
    private readonly framework: Framework,
    public offset: number,
  ) {}

  /** Reads to the end of the file; in an Astro expression, to the end of the element that starts here. */
  readContent(): void {
    const depth = this.open.length;
    for (let token; (token = this.read(MARKUP_TOKEN));) {
      const [whole, slash, name] = token;
      if (whole === '{') this.readBraces();
      else if (whole === '}' && this.expressionDepth > 0) {
        // The expression's own brace also ends the elements that were left open in it.
        this.open.length = Math.min(depth, this.open.length);
        this.offset--;
      } else if (slash) this.close(name!);
      else if (name || (name === '' && this.framework === 'astro')) this.readElement(name);
      if (this.expressionDepth > 0 && this.open.length <= depth) return;
    }
  }

  /** Passes over JavaScript, up to and with the `end` that stands outside its braces. False if there is none. */
  skipCode(end: '}' | '---'): boolean {
    let [depth, previous] = [0, ''];
    for (let match; (match = this.read(CODE_TOKEN));) {
      let [token] = match;
      if (token === end && depth <= 0) return true;
      if (/^\/[/*]/.test(token)) continue;
      const isOperand = BEFORE_OPERAND.test(previous);
      if (token === '{') depth++;
      else if (token === '}') depth--;
      else if (token === '`') this.skipText(/\\[^]|\$\{|`/g, '`');
      else if (token === '/' && isOperand) token = this.read(REST_OF_REGEX)?.[0] ?? token;
      else if (token === '<' && isOperand && end === '}' && this.framework === 'astro') {
        this.offset--;
        this.expressionDepth++;
        this.readContent();
        this.expressionDepth--;
      }
      // `!` changes nothing: it is a negation before an operand, and an assertion after one.
      if (token !== '!') previous = token;
    }
    return false;
  }

  private readBraces(): void {
    if (this.framework === 'vue') {
      const interpolates = this.text[this.offset] === '{' && this.open.at(-1)?.isVerbatim === false;
      if (interpolates && !this.hasUnclosedBrace) this.hasUnclosedBrace = !this.read(/\}\}/g);
      return;
    }
    const block = this.framework === 'svelte' ? this.read(/\s*([#/])\w+/y)?.[1] : undefined;
    if (block === '#') this.open.push({ name: '{' });
    if (block === '/') this.close('{');
    this.skipExpression();
  }

  /** In a file that never closes a brace, the later ones are text, so that each does not read to the end again. */
  private skipExpression(): void {
    const [start, scripts, depth] = [this.offset, this.scripts.length, this.open.length];
    if (this.hasUnclosedBrace || this.skipCode('}')) return;
    this.hasUnclosedBrace = true;
    this.offset = start;
    this.scripts.splice(scripts);
    this.open.splice(depth);
  }

  private readElement(name: string): void {
    const { framework, open } = this;
    const { attributes, closesItself } = this.readAttributes();
    if (framework === 'svelte' && ENDED_BY.get(open.at(-1)?.name ?? '')?.includes(name)) open.pop();
    if (closesItself || VOID_ELEMENTS.test(name)) return;

    const [start, isTopLevel] = [this.offset, open.length === 0];
    const isVerbatim = attributes.has('v-pre') || !!open.at(-1)?.isVerbatim;
    if (!this.holdsText(name, attributes)) return void open.push({ name, isVerbatim });
    const endTag = new RegExp(
      `</${name.replace(/\W/g, '\\$&')}(?:\\s[^>]*)?>|$`,
      framework === 'svelte' ? 'g' : 'gi',
    );
    const end = this.read(endTag)!.index;
    if (name === 'script') this.scripts.push({ start, end, attributes, isTopLevel });
  }

  /** Whether all up to the element's end tag is text. */
  private holdsText(name: string, attributes: ReadonlyMap<string, string>): boolean {
    if (name === 'script' || name === 'style' || name === 'textarea') return true;
    if (this.framework !== 'vue') return this.framework === 'astro' && attributes.has('is:raw');
    // Of a Vue file's blocks, only a template in HTML holds markup.
    if (this.open.length > 0) return name === 'title';
    return name !== 'template' || (attributes.get('lang') || 'html') !== 'html';
  }

  private readAttributes(): { attributes: Map<string, string>; closesItself: boolean } {
    const attributes = new Map<string, string>();
    for (let token; (token = this.read(ATTRIBUTE_TOKEN));) {
      const [whole, name, equals] = token;
      if (name) attributes.set(name, equals ? this.readValue() : '');
      else if (whole !== '{') return { attributes, closesItself: whole === '/>' };
      else if (this.framework !== 'vue') this.skipExpression();
    }
    return { attributes, closesItself: true };
  }

  /** A value in braces is left for the caller, as a spread is. */
  private readValue(): string {
    const quote = this.read(this.framework === 'astro' ? /["'`]/y : /["']/y)?.[0];
    if (!quote) return this.read(/(?:[^\s>{/]|\/(?!>))*/y)![0];
    const start = this.offset;
    // Svelte reads expressions between quotes too.
    const opener = quote === '`' ? '|\\$\\{' : this.framework === 'svelte' ? '|\\{' : '';
    this.skipText(new RegExp(quote + opener, 'g'), quote);
    return this.text.slice(start, this.offset - 1);
  }

  /** Passes over quoted text. `tokens` finds its end, and the expressions in it. */
  private skipText(tokens: RegExp, quote: string): void {
    for (let token; (token = this.read(tokens)?.[0]) && token !== quote;) {
      if (/^\$?\{$/.test(token)) this.skipExpression();
    }
  }

  private close(name: string): void {
    const isSame = (other: string): boolean =>
      this.framework === 'vue' ? other.toLowerCase() === name.toLowerCase() : other === name;
    const index = this.open.findLastIndex((each) => isSame(each.name));
    if (index !== -1) this.open.length = index;
    if (name !== '{') this.read(/[^>]*>/y);
  }

  /** The next match of a global or sticky pattern. The reader moves past it. */
  private read(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match;
  }
}
