import type { Item, Maybe, Namespaces, Outcome, RootApi } from "./api";

type Root = Namespaces["/"];
type Search = RootApi["calls"]["search"];

export const query: Search["args"] = ["shoes", 5];
export const name: Namespaces["/team/7"]["calls"]["name"]["result"] = "red";
export const topic: Root["topics"] = "feed:news";
export const count: Root["events"]["feed:count"] = [1];
export const sparse: Maybe = { raw: 1, holes: [null] };
export const next = (page: Search["result"]): Item | undefined => page.next?.items[0];
export const sku = ([item]: Root["events"]["feed:news"]): string => item.sku;
export const value = (outcome: Outcome<number>): number =>
  outcome.kind === "ok" ? (outcome.value ?? 0) : 0;

// @ts-expect-error: The limit is a number.
export const wrongArgument: Search["args"] = ["shoes", "5"];
// @ts-expect-error: No such topic is declared.
export const wrongTopic: Root["topics"] = "news";
// @ts-expect-error: The enum's constant has another name on the wire.
export const wrongSize: Item["size"] = "LARGE";
// @ts-expect-error: The exact name wins over the pattern, and has no calls.
export type WrongNamespace = Namespaces["/team/admin"]["calls"]["name"];
