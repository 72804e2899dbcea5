// The type check is this file's test: it is compiled and never run.
import { expectTypeOf } from "vitest";
import { ref } from "vue";
import { useCall, useConnection, useEvent, useTopic, type Connection } from "../src/index.js";

interface Item {
  title: string;
}

interface FeedApi {
  calls: { count: { args: [{ to: number }]; result: "done"; progress: number } };
  events: { todo: [string, boolean]; [name: `feed:${string}`]: [Item] };
  topics: "todo" | `feed:${string}` | `room:${string}`;
}

declare const connection: Connection<FeedApi>;

expectTypeOf(connection.call("count", { to: 1 })).toEqualTypeOf<Promise<"done">>();
expectTypeOf(useConnection(connection).connection).toEqualTypeOf(connection);
expectTypeOf(useCall("count", { connection }).progress.value).toEqualTypeOf<number | undefined>();

connection.on("todo", (...args) => expectTypeOf(args).toEqualTypeOf<[string, boolean]>());
connection.subscribe("feed:a", (item) => expectTypeOf(item).toEqualTypeOf<Item>());
connection.subscribe("room:1", (...args) => expectTypeOf(args).toEqualTypeOf<unknown[]>());
useEvent("feed:a", (item) => expectTypeOf(item).toEqualTypeOf<Item>(), { connection });

const name = ref("news");
const { data } = useTopic(() => `feed:${name.value}` as const, undefined, { connection });
expectTypeOf(data.value).toEqualTypeOf<Item | undefined>();

// @ts-expect-error: no such topic.
connection.subscribe("feeds");
// @ts-expect-error: no such call.
useCall("counts", { connection });
