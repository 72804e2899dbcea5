import { test } from "node:test";
import { REFERENCE } from "../support/server.js";
import { besiege } from "./hostile/siege.js";

// Each of these sends more than the heap holds. ./run soak --hostile mixes all kinds.
const kinds = ["stalled-messages", "unfinished-bodies", "many-arguments"];

test("good clients lose nothing beside bad ones, on a heap of 128 MiB", () =>
  besiege({ app: REFERENCE, kinds, seed: 1, seconds: 4 }));
