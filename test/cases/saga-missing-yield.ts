// rule: unread-iterator
// prints: [ 'begin' ]
// fixed: [ 'begin', 'write' ]
function* write() {
  yield 'write';
}
function* save() {
  yield 'begin';
  write();
}
console.log([...save()]);
export {};
