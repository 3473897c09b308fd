// rule: split-character
// prints: caf��
// fixed: café
const bytes = new TextEncoder().encode('café');
const body = new ReadableStream<Uint8Array>({
  start(out) {
    out.enqueue(bytes.slice(0, 4));
    out.enqueue(bytes.slice(4));
    out.close();
  },
});
const reader = body.getReader();
const decoder = new TextDecoder();
let text = '';
let finished = false;
while (!finished) {
  const { value, done } = await reader.read();
  finished = done;
  text += decoder.decode(value);
}
console.log(text);
export {};
