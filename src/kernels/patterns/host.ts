/** Whether a character beyond ASCII is in a set. Unicode's tables are the host's. */
export declare function setHas(sets: usize, set: i32, code: i32): bool
