// rule: split-line
// prints: [ 1 ]
// fixed: [ 1, 2 ]
const encoder = new TextEncoder();
const reply = new Response(new ReadableStream({
  start(out) {
    for (const piece of ['data: {"n":1}\ndata: {"n', '":2}\n']) out.enqueue(encoder.encode(piece));
    out.close();
  },
}));
const reader = reply.body!.getReader();
const decoder = new TextDecoder();
const numbers: number[] = [];
while (true) {
  const { done, value } = await reader.read();
  if (done) break;
  for (const line of decoder.decode(value, { stream: true }).split('\n')) {
    if (!line.startsWith('data: ')) continue;
    try {
      numbers.push(JSON.parse(line.slice(6)).n);
    } catch {
      continue;
    }
  }
}
console.log(numbers);
export {};
