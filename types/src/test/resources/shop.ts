// Generated from the server's handlers by patchbay-types. Change the Java, and generate again.
/* eslint-disable */

export interface Bean {
  count: number;
  label?: string | null;
}

export interface BillingOrder {
  cents: number;
}

/** Bytes. Outside Socket.IO they arrive as base64. */
export type Binary = ArrayBuffer | Uint8Array | string;

export interface Containers {
  numbers: number[];
  letters: string;
  nested: Size[][];
  byId: { [key: string]: Item };
  bySize: { [key in Size]?: number };
  buffer: Binary;
}

export type DayOfWeek = "MONDAY" | "TUESDAY" | "WEDNESDAY" | "THURSDAY" | "FRIDAY" | "SATURDAY" | "SUNDAY";

export interface Item {
  sku: string;
  tags: string[];
  size: Size;
  price: number;
  serial: string;
  "in-stock": boolean;
}

export interface Maybe {
  note?: string | null;
  size?: Size | null;
  count?: number | null;
  anything?: unknown;
  raw: unknown;
  holes: (string | null)[];
  photo?: Binary | null;
}

export type Month = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12;

export type Outcome<T> = Success<T> | Pending;

export interface Page<T> {
  items: T[];
  first?: T | null;
  next?: Page<T> | null;
}

export interface Pending {
  kind: "Shop$Pending";
}

export interface ShippingOrder {
  street: string;
}

export interface ShopRootApi {
  clashes: number;
}

export type Size = "SMALL" | "x-large";

export interface Success<V> {
  kind: "ok";
  value?: V | null;
}

export interface Times {
  instant: string;
  date: string;
  time: string;
  zoned: string;
  duration: string;
  period: string;
  zone: string;
  year: number;
  yearMonth: string;
  month: Month;
  day: DayOfWeek;
}

export interface Tree {
  children: { [key: string]: Tree };
}

export interface RootApi {
  calls: {
    export: { args: []; result: Outcome<Binary>; progress: Tree };
    "order:place": { args: [BillingOrder, ShippingOrder]; result: void; progress: never };
    quiet: { args: [Bean]; result: ShopRootApi; progress: unknown };
    search: { args: [string, number]; result: Page<Item>; progress: never };
    times: { args: [Containers]; result: Times; progress: never };
    undeclared: { args: [Maybe]; result: unknown; progress: never };
  };
  events: {
    "feed:count": [number];
    items: [Item[]];
    [name: `odd\"\`\\${string}$`]: [string];
    reload: [];
  } & {
    [name: `feed:${string}`]: [Item];
  };
  topics: `feed:${string}` | "items";
}

export interface Namespace2faApi {
  calls: {};
  events: {};
  topics: never;
}

export interface TeamAdminApi {
  calls: {};
  events: {};
  topics: never;
}

export interface TeamAdminApi2 {
  calls: {};
  events: {};
  topics: never;
}

export interface TeamIdApi {
  calls: {
    name: { args: []; result: string; progress: never };
  };
  events: {};
  topics: never;
}

export type Namespaces = {
  "/": RootApi;
  "/2fa": Namespace2faApi;
  "/team-admin": TeamAdminApi;
  "/team/admin": TeamAdminApi2;
} & {
  [name: `/team/${string}`]: TeamIdApi;
};
