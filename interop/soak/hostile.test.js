import { test } from "node:test";
import { REFERENCE } from "../support/server.js";
import { besiege } from "./hostile/siege.js";

test("good clients lose nothing beside every kind of bad client, on a heap of 128 MiB", () =>
  besiege({ app: REFERENCE, seed: 1, seconds: 15 }));
