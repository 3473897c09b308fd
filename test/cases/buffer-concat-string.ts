// rule: split-character
// prints: na��ve
// fixed: naïve
import { Readable } from 'node:stream';
const bytes = Buffer.from('naïve');
const output = Readable.from([bytes.subarray(0, 3), bytes.subarray(3)]);
let text = '';
output.on('data', (piece: Buffer) => {
  text += piece.toString();
});
output.on('end', () => console.log(text));
export {};
