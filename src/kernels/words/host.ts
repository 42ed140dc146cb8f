// Offsets are in the line in hand, and the font is the one that `wrap` was called for.

/** Writes the word's facts to `lesson`, and returns the count of its segments. None leaves its line to the host. */
export declare function learnWord(start: i32, end: i32): i32

/** Whether the text from `start` to `end` shapes apart at `joint` as it does together. */
export declare function isFreeJoint(start: i32, joint: i32, end: i32): bool
