import assert from "node:assert/strict";
import { createHash, randomBytes } from "node:crypto";
import { after, before, describe, it } from "node:test";
import { ByteSession } from "./byte-session.js";
import { startNode } from "./nodes.js";

// Direct memory is limited to the heap's size too, unless it is set apart.
const SMALL_HEAP = "-Xmx64m -XX:+ExitOnOutOfMemoryError";

/** The reference app's download counts up to this, again and again. */
const PERIOD = 251;
const PIECE_BYTES = PERIOD * 256;

function* repeat(piece, size) {
  for (let left = size; left > 0; left -= piece.length) {
    yield piece.subarray(0, left);
  }
}

/** Each piece holds its position, so that none can stand in for another. */
function* numberedNoise(size, digest) {
  let position = 0;
  for (const piece of repeat(randomBytes(PIECE_BYTES), size)) {
    piece.write(String(position++));
    digest.update(piece);
    yield piece;
  }
}

function digestOfDownload(size) {
  const counting = Buffer.from(Array.from({ length: PIECE_BYTES }, (_, index) => index % PERIOD));
  const digest = createHash("sha256");
  for (const piece of repeat(counting, size)) {
    digest.update(piece);
  }
  return digest.digest("hex");
}

export function describeTransfers(mebibytes) {
  const size = mebibytes * 2 ** 20;

  describe(`a byte session with a server that has a heap of 64 MiB`, () => {
    let node;
    before(async () => {
      node = await startNode([], SMALL_HEAP);
      assert.match(node.log, /Picked up JDK_JAVA_OPTIONS: -Xmx64m/);
    });
    after(() => node.kill());

    it(`uploads ${mebibytes} MiB`, async (t) => {
      const digest = createHash("sha256");
      const session = await ByteSession.start(t, node, "upload");
      const stored = await session.upload(numberedNoise(size, digest));
      assert.deepEqual(stored, { size, sha256: digest.digest("hex") });
    });

    it(`downloads ${mebibytes} MiB`, async (t) => {
      const digest = createHash("sha256");
      const session = await ByteSession.start(t, node, "download", { size });
      assert.equal(await session.download((piece) => digest.update(piece)), size);
      assert.equal(digest.digest("hex"), digestOfDownload(size));
    });
  });
}
