import { test } from "node:test";
import { REFERENCE } from "../support/server.js";
import { KINDS } from "./hostile/kinds.js";
import { besiege } from "./hostile/siege.js";

// Tomcat's buffers for open requests and the history of joins are outside the memory budget, and
// beside Spring they do not fit this heap.
const TOO_MUCH_FOR_SPRING = ["unfinished-heads", "many-parameters", "many-rooms"];

const leftOut = REFERENCE === "spring-reference" ? TOO_MUCH_FOR_SPRING : [];
const kinds = Object.keys(KINDS).filter((kind) => !leftOut.includes(kind));

test("good clients lose nothing beside a mix of bad ones, on a heap of 128 MiB", () =>
  besiege({ app: REFERENCE, kinds, seed: 1, seconds: 15 }));
