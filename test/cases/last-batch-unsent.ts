// rule: unflushed-batch
// prints: 4
// fixed: 5
let saved = 0;
const save = async (rows: number[]) => void (saved += rows.length);
let batch: number[] = [];
for (const row of [1, 2, 3, 4, 5]) {
  batch.push(row);
  if (batch.length >= 2) {
    await save(batch);
    batch = [];
  }
}
console.log(saved);
export {};
