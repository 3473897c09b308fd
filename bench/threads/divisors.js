/** A few microseconds of arithmetic for a number near ten million. */
export function countDivisors(number) {
  let count = 0;
  for (let divisor = 1; divisor * divisor <= number; divisor++) {
    if (number % divisor === 0) count += divisor * divisor === number ? 1 : 2;
  }
  return count;
}

export default (numbers) => numbers.map(countDivisors);
