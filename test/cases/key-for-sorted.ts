// rule: key-as-comparator
// prints: ccc,a,bb
// fixed: a,bb,ccc
import { Seq } from 'seqfuse';
const words = Seq.of('ccc', 'a', 'bb');
console.log(words.sorted((word) => word.length).join());
