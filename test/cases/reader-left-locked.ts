// rule: unreleased-reader
// prints: true
// fixed: false
async function* events(stream: ReadableStream<string>) {
  const reader = stream.getReader();
  while (true) {
    const { done, value } = await reader.read();
    if (done) break;
    yield value;
  }
}
const feed = new ReadableStream<string>({ pull: (out) => out.enqueue('tick') });
for await (const event of events(feed)) if (event) break;
console.log(feed.locked);
export {};
