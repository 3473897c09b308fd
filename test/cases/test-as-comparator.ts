// rule: key-as-comparator
// prints: ccc,a,bb
// fixed: a,bb,ccc
const words = ['ccc', 'a', 'bb'];
// @ts-expect-error A comparator has to give a number.
console.log(words.sort((a, b) => a.length > b.length).join());
export {};
