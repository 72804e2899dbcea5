/** Multi-byte characters, a surrogate pair, and the two signs that URL decoding would change. */
export const AWKWARD_TEXT = "你好😀 100% a+b";

/** Engine.IO 3 marks a binary message with a leading 4, and Engine.IO 4 does not. */
export const AWKWARD_BYTES = [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [4, 4], []];

export function range(first, last) {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
