// A table is the address of some 32-bit integers.

export function get(table: usize, index: i32): i32 {
  return load<i32>(table + (index << 2))
}

export function put(table: usize, index: i32, value: i32): void {
  store<i32>(table + (index << 2), value)
}

export function add(table: usize, index: i32, amount: i32): void {
  put(table, index, get(table, index) + amount)
}

export function clear(table: usize, length: i32): void {
  memory.fill(table, 0, length << 2)
}
