export function draw(shapes, canvas) {
  for (let it = shapes.iterator(); it.hasNext(); ) {
    const shape = it.next();
    canvas.draw(shape);
  }
}

// The check comes after the row is taken,
// so the last row is never saved.
export function save(rows, table) {
  for (let row = rows.next(); rows.hasNext(); row = rows.next()) {
    table.insert(row);
  }
}
