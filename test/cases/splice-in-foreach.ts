// rule: removal-while-iterating
// prints: [ 'b', 'd' ]
// fixed: []
const handlers = ['a', 'b', 'c', 'd'];
handlers.forEach((_handler, at) => {
  handlers.splice(at, 1);
});
console.log(handlers);
export {};
