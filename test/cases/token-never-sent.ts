// rule: unsent-page-token
// prints: stopped after 5 requests
// fixed: [ 'a', 'b' ]
let requests = 0;
async function list({ pageToken }) {
  if (++requests === 5) throw new Error('stopped after 5 requests');
  return pageToken ? { files: ['b'] } : { files: ['a'], nextPageToken: 't' };
}
async function allFiles(folder) {
  const files = [];
  let pageToken;
  do {
    const page = await list({ folder });
    files.push(...page.files);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return files;
}
console.log(await allFiles('docs').catch((error) => error.message));
export {};
