// rule: removal-while-iterating
// prints: 2
// fixed: 0
function empty(box: Element) {
  const kids = box.children;
  for (let at = 0; at < kids.length; at++) {
    box.removeChild(kids[at]);
  }
}
const children = [{}, {}, {}, {}]; // stands in for the DOM
empty({ children, removeChild: (kid: object) => children.splice(children.indexOf(kid), 1) } as unknown as Element);
console.log(children.length);
export {};
